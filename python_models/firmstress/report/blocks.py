"""What a section is made of: Plotly figures as plain data, and tables of text."""

import html
import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import quote

import pandas as pd

Trace = dict[str, Any]
PALETTE = ("#2b6cb0", "#c0392b", "#1b8573", "#c9700a", "#7a4fa3", "#8c6d3f", "#b83280", "#5f7a1f")
WARM = [[0, "#f7f4ef"], [0.5, "#efb183"], [1, "#a8281c"]]
GREY = "#8b96a1"


@dataclass(frozen=True)
class Link:
    text: str
    href: str


# What a cell, a lead or a note holds: words, a link, or a run of both.
Text = str | Link | Sequence[str | Link]
Format = Callable[[Any], str]


@dataclass(frozen=True)
class Chart:
    title: str
    traces: list[Trace]
    x: str
    y: str
    # Of the page's twelve columns.
    width: int = 6
    layout: Mapping[str, Any] = field(default_factory=dict)
    note: Text = ""

    @property
    def is_empty(self) -> bool:
        return not any(value is not None for trace in self.traces for value in trace["y"])

    @property
    def figure(self) -> dict[str, Any]:
        named = [trace for trace in self.traces if trace.get("showlegend", True)]
        layout = {"showlegend": len(named) > 1, **self.layout}
        for axis, title in (("xaxis", self.x), ("yaxis", self.y)):
            layout[axis] = {"title": {"text": inert(title)}, **self.layout.get(axis, {})}
        return {"data": self.traces, "layout": layout}


@dataclass(frozen=True)
class Table:
    title: str
    headers: list[str]
    rows: Sequence[Sequence[Text]]
    is_numeric: list[bool]
    width: int = 12
    note: Text = ""
    # The column to stress, which counts from the end if it is negative.
    quoted_column: int | None = None

    @classmethod
    def of(
        cls,
        title: str,
        frame: pd.DataFrame,
        columns: Mapping[str, tuple[str, Callable[[Any], Text]]],
        **options: Any,
    ) -> Self:
        """Format a frame as a table, given the header and format of each of `columns`.

        A column with no value is left out.
        """
        shown = {name: each for name, each in columns.items() if frame[name].notna().any()}
        rows = [
            ["n/a" if pd.isna(row[name]) else form(row[name]) for name, (_, form) in shown.items()]
            for row in frame.to_dict("records")
        ]
        is_numeric = [frame[name].dtype.kind in "iuf" for name in shown]
        return cls(title, [header for header, _ in shown.values()], rows, is_numeric, **options)

    @property
    def is_empty(self) -> bool:
        return not self.rows

    @property
    def classes(self) -> list[str]:
        """The classes of each column's cells in the style sheet."""
        classes = ["n" if is_numeric else "" for is_numeric in self.is_numeric]
        if self.quoted_column is not None:
            classes[self.quoted_column] += " quoted"
        return classes


@dataclass(frozen=True)
class Section:
    title: str
    lead: Text
    blocks: Sequence[Chart | Table]
    # For a section that another page links to.
    anchor: str = ""


def firm_link(firm: Mapping[str, str]) -> Link:
    """A link to a firm's page, from the `id` and `text` that `marts.LINKED_FIRM` selects."""
    return Link(firm["text"], f"firm.html#{quote(firm['id'], safe='')}")


def inert(text: str) -> str:
    """Escape text for Plotly, which would read tags such as links in users' labels."""
    return html.escape(text, quote=False)


def values(column: Iterable[Any], scale: float = 1) -> list[Any]:
    """A column as Plotly's data: text escaped, numbers scaled and rounded, and gaps as None."""
    return [
        inert(each)
        if isinstance(each, str)
        else None
        if pd.isna(each) or math.isinf(each)
        else float(f"{each * scale:.6g}")
        for each in column
    ]


def line(
    name: str, x: Iterable[Any], y: Iterable[Any], colour: str, scale: float = 100, **style: Any
) -> Trace:
    points = values(x)
    return {
        "name": inert(name),
        "x": points,
        "y": values(y, scale),
        "mode": "lines+markers" if len(points) < 7 else "lines",
        "marker": {"size": 5},
        "line": {"color": colour, "width": 2, **style},
    }


def band(
    x: Iterable[Any], lower: Iterable[Any], upper: Iterable[Any], colour: str, scale: float = 100
) -> Trace:
    points = values(x)
    red, green, blue = bytes.fromhex(colour[1:])
    return {
        "x": points + points[::-1],
        "y": values(upper, scale) + values(lower, scale)[::-1],
        "mode": "none",
        "fill": "toself",
        "fillcolor": f"rgba({red},{green},{blue},0.15)",
        "hoverinfo": "skip",
        "showlegend": False,
    }


def bars(name: str, x: Iterable[Any], y: Iterable[Any], colour: str, scale: float = 100) -> Trace:
    return {
        "type": "bar",
        "name": inert(name),
        "x": values(x),
        "y": values(y, scale),
        "marker": {"color": colour},
    }


def heat_map(title: str, table: pd.DataFrame, unit: str, rows: str) -> Chart:
    """A heat map of `table`, which holds fractions with a column for each scenario and year."""
    keys: list[Any] = list(table.columns)
    columns = [
        "<br>".join([str(year), *map(inert, textwrap.wrap(scenario, 12))])
        for scenario, year in keys
    ]
    trace = {
        "type": "heatmap",
        "x": columns,
        "y": values(table.index),
        "z": [values(row, 100) for row in table.to_numpy()],
        "texttemplate": "%{z:.1f}",
        "colorscale": WARM,
        "colorbar": {"title": {"text": unit, "side": "right"}, "thickness": 10, "outlinewidth": 0},
        "xgap": 2,
        "ygap": 2,
        "hoverongaps": False,
        "name": "",
    }
    plain = {"type": "category", "showgrid": False, "showline": False, "ticks": ""}
    layout = {
        "height": 130 + 25 * len(table),
        "xaxis": plain,
        "yaxis": plain | {"autorange": "reversed"},
    }
    traces = [trace] if table.notna().any(axis=None) else []
    return Chart(title, traces, "Fiscal year and scenario", rows, 12, layout)


def years_axis(years: Iterable[Any]) -> dict[str, Any]:
    """A chart's layout for an x-axis with ticks on whole years only."""
    known = list(years) or [0]
    span = max(known) - min(known)
    return {"xaxis": {"tickformat": "d", "dtick": 1 if span < 5 else 2 if span < 11 else 5}}
