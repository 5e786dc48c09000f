"""The kinds of chart that several validation pages draw."""

import textwrap
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import cycle
from typing import Any

import pandas as pd

from firmstress.report.blocks import PALETTE, WARM, Chart, Trace, inert, line, values, years_axis
from firmstress.report.marts import Marts
from firmstress.report.words import label, shorten

INK = "#3d4752"
BLUE, RED, GREEN, ORANGE = PALETTE[:4]
FROM_ZERO: dict[str, Any] = {"yaxis": {"rangemode": "tozero"}}
# A chart or a selector holds no more sectors than this, so that pages stay small.
MOST_SECTORS = 30
_TICK_LENGTH = 40
DIVERGING = {"colorscale": [[0, "#5b94cf"], [0.5, "#f7f4ef"], [1, "#d9604f"]], "zmid": 0}


def has_rows(marts: Marts, mart: str) -> bool:
    return len(marts(f"select 1 from {mart} limit 1")) > 0


def largest_sectors(mart: str) -> str:
    """SQL for the total and the sectors with most firms in `mart`, each with its `place`.

    A sole sector is left out, since it repeats the total.
    """
    return f"""(
        select sector,
            row_number() over (order by sector != 'all', sum(firms) desc, sector) as place
        from {mart} group by sector
        qualify place <= if(count(*) over () > 2, {MOST_SECTORS + 1}, 1)
    )"""


def groups(rows: pd.DataFrame, column: str) -> Iterator[tuple[Any, pd.DataFrame]]:
    """The rows of each value of `column`, in the order in which the values first appear."""
    return iter(rows.groupby(column, sort=False))


def lines(
    rows: pd.DataFrame,
    by: str,
    x: str,
    y: str,
    name: Callable[[str], str] = label,
    scale: float = 100,
) -> list[Trace]:
    """A line for each value of the column `by`."""
    return [
        line(name(key), own[x], own[y], colour, scale)
        for (key, own), colour in zip(groups(rows, by), cycle(PALETTE), strict=False)
    ]


def dots(name: str, x: Iterable[Any], y: Iterable[Any], colour: str, scale: float = 100) -> Trace:
    return line(name, x, y, colour, scale) | {
        "mode": "markers",
        "marker": {"size": 7, "color": colour},
    }


def whiskers(
    middle: "pd.Series[Any]", lower: "pd.Series[Any]", upper: "pd.Series[Any]", scale: float = 100
) -> dict[str, Any]:
    """Plotly's error bars for an interval around `middle`."""
    return {
        "array": values(upper - middle, scale),
        "arrayminus": values(middle - lower, scale),
        "thickness": 1.3,
        "width": 0,
    }


def history(
    title: str,
    traces: list[Trace],
    x: str,
    y: str,
    note: str = "",
    fewest_years: int = 2,
    **layout: Any,
) -> Chart:
    """A chart over years. It is empty unless `fewest_years` have a value."""
    drawn = [trace for trace in traces if any(value is not None for value in trace["y"])]
    years = {
        round(year)
        for trace in drawn
        for year, value in zip(trace["x"], trace["y"], strict=True)
        if value is not None
    }
    return Chart(
        title,
        drawn if len(years) >= fewest_years else [],
        x,
        y,
        6,
        years_axis(years) | layout,
        note,
    )


def intervals(title: str, rows: pd.DataFrame, x: str, y: str, note: str) -> Chart:
    """A row for each `name`, with a dot at its `estimate` and a line from `lower` to `upper`."""
    trace = dots("", rows["estimate"], range(len(rows)), BLUE, 1) | {
        "error_x": whiskers(rows["estimate"], rows["lower"], rows["upper"], 1),
        "text": values(rows["name"]),
        "hoverinfo": "x+text",
    }
    layout = {
        "height": max(200, 80 + 20 * len(rows)),
        "xaxis": {"rangemode": "tozero"},
        "yaxis": named_axis(rows["name"]) | {"range": [len(rows) - 0.5, -0.5], "showgrid": True},
    }
    return Chart(title, [trace], x, y, 6, layout, note)


def grid(
    title: str, table: pd.DataFrame, x: str, y: str, unit: str, note: str = "", **style: Any
) -> Chart:
    """A heat map that prints each cell of `table`. `style` goes to Plotly's trace."""
    trace = {
        "type": "heatmap",
        "x": list(range(table.shape[1])),
        "y": list(range(len(table))),
        "z": [values(row) for row in table.to_numpy()],
        "texttemplate": "%{z:.1f}",
        "hoverinfo": "z",
        "hoverongaps": False,
        "colorscale": WARM,
        "colorbar": colour_bar(unit),
        "xgap": 2,
        "ygap": 2,
    } | style
    layout = {
        "height": max(240, 130 + 24 * len(table)),
        "xaxis": named_axis(table.columns, 12),
        "yaxis": named_axis(table.index) | {"autorange": "reversed"},
    }
    return Chart(title, [trace] if table.notna().any(axis=None) else [], x, y, 6, layout, note)


def colour_bar(unit: str) -> dict[str, Any]:
    return {
        "title": {"text": unit, "side": "right", "font": {"size": 12}},
        "thickness": 10,
        "outlinewidth": 0,
    }


def pivot(rows: pd.DataFrame, down: str, across: str, cell: str) -> pd.DataFrame:
    """A table of the column `cell`, whose rows and columns keep the order of `rows`."""
    table = rows.pivot(index=down, columns=across, values=cell).astype(float)
    return table.reindex(index=rows[down].unique(), columns=rows[across].unique())


def choice(title: str, prompt: str, views: Iterable[Chart], note: str, width: int = 6) -> Chart:
    """One chart with a selector, which offers each of `views` under its title.

    `selectors.js` finds the views in the layout's `meta`.
    """
    first, *others = [view for view in views if not view.is_empty] or [Chart("", [], "", "")]
    meta = {
        "prompt": prompt,
        "names": [view.title for view in (first, *others)],
        "others": [view.figure for view in others],
    }
    return replace(
        first, title=title, width=width, note=note, layout={**first.layout, "meta": meta}
    )


def named_axis(names: Iterable[str], line_length: int = _TICK_LENGTH) -> dict[str, Any]:
    """An axis of positions with names as ticks, so that names which look alike stay apart."""
    shortened = (shorten(name, _TICK_LENGTH) for name in names)
    wrapped = (textwrap.wrap(name, line_length, break_long_words=False) for name in shortened)
    ticks = ["<br>".join(map(inert, parts)) for parts in wrapped]
    plain = {"showgrid": False, "showline": False, "zeroline": False, "ticks": ""}
    return {"tickvals": list(range(len(ticks))), "ticktext": ticks} | plain
