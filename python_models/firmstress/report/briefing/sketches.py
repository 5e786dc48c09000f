"""Small line charts as the coordinates of an SVG, so that the briefing needs no script."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from firmstress.report.outlook import Case, Outlook
from firmstress.report.words import label, number

# The plot's edges, within the 260 by 130 of briefing.html.
_LEFT, _RIGHT, _TOP, _BOTTOM = 38, 244, 8, 110
_TITLES = {
    "mean_pd": "Mean PD",
    "share_of_debt_with_thin_cover": "Debt with thin cover",
    "capital_ratio": "Capital ratio",
    "cumulative_impairment": "Credit losses",
}


@dataclass(frozen=True)
class Sketch:
    title: str
    # Each line's colour and points.
    lines: list[tuple[str, list[tuple[float, float]]]]
    # Each tick's place and text.
    years: list[tuple[float, str]]
    levels: list[tuple[float, str]]


def sketch(title: str, paths: Mapping[str, Mapping[int, float]]) -> Sketch | None:
    """Lay out a path of values by year for each colour. None unless they span two years."""
    years = sorted({year for path in paths.values() for year in path})
    if len(years) < 2:
        return None
    levels = _round_levels([value for path in paths.values() for value in path.values()])

    def across(year: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (year - years[0]) / (years[-1] - years[0]), 1)

    def up(value: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (value - levels[0]) / (levels[-1] - levels[0]), 1)

    labelled = range(years[-1], years[0] - 1, -math.ceil((years[-1] - years[0] + 1) / 5))
    return Sketch(
        title,
        [
            (colour, [(across(year), up(path[year])) for year in sorted(path)])
            for colour, path in paths.items()
            if path
        ],
        [(across(year), str(year)) for year in labelled],
        [(up(level), number(level, ",.6g")) for level in levels],
    )


def _round_levels(values: list[float]) -> list[float]:
    """Three to six round numbers that enclose the values."""
    low, high = min(values), max(values)
    if math.isclose(low, high, rel_tol=1e-4, abs_tol=1e-9):
        low, high = low - (abs(low) or 10) / 10, high + (abs(high) or 10) / 10
    least = (high - low) / 4
    step = next(
        s for k in (1, 2, 5, 10) if (s := k * 10.0 ** math.floor(math.log10(least))) >= least
    )
    return [step * at for at in range(math.floor(low / step), math.ceil(high / step) + 1)]


def drawn_scenarios(outlook: Outlook) -> list[str]:
    """The baseline and the quoted scenario, as far as they ran."""
    names = (outlook.marts.baseline, outlook.scenario)
    return [name for name in outlook.marts.scenarios if name in names]


def key(outlook: Outlook) -> list[tuple[str, str]]:
    """The colour and name of each scenario's line."""
    names = drawn_scenarios(outlook)
    return [(outlook.marts.colour(name), label(outlook.name(name))) for name in names]


def of_headline(outlook: Outlook, *measures: str) -> Sketch | None:
    """The path of the first of these measures that was worked out, unless a year is withheld."""
    marts = outlook.marts
    worst = marts.headlines.worst()
    figure = next((worst[measure] for measure in measures if measure in worst), None)
    if figure is None:
        return None
    names = drawn_scenarios(outlook)
    # A line drawn across withheld years would pass for their values.
    if any(name == figure.measure and case.scenario in names for name, case in outlook.withheld):
        return None
    unit, divisor = marts.money.axis(figure.value) if figure.unit == "amount" else ("%", 0.01)
    horizons = {row.horizon for row in marts.headlines.rows}
    paths = {
        marts.colour(name): {
            found.fiscal_year: found.value / divisor
            for horizon in horizons
            if (found := outlook.figure(figure.measure, Case(name, horizon)))
        }
        for name in names
    }
    return sketch(f"{_TITLES[figure.measure]}, {unit}", paths)
