"""The section that compares the stress test's forecasts from past years with what followed."""

from functools import partial

import pandas as pd

from firmstress.report.blocks import GREY, Chart, Section, Table, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    FROM_ZERO,
    INK,
    ORANGE,
    choice,
    groups,
    has_rows,
    history,
)
from firmstress.report.validation.names import CUESTA_MORA
from firmstress.report.words import label, number, percent

_MEASURES = {
    "default_rate": "Default rate over two years",
    "share_of_debt_with_thin_cover": "Share of debt with thin cover",
    "share_of_firms_with_low_cover": "Share of firms with cover below one",
    "roa": "Return on assets",
    "debt_to_assets": "Debt to assets",
    "interest_cover": "Interest cover",
    "operating_margin": "Operating margin",
    "sales_growth": "Sales growth",
}
_FORECASTS = {"configured": BLUE, "printed": ORANGE, "no_change": GREY}
_AHEAD = {1: "one year ahead", 2: "two years ahead"}
_ERRORS = """
    with errors as (
        select *, replace(indicator, 'interval_coverage_of_', '') as measure,
            abs(error) * if(indicator = 'interest_cover', 1, 100) as size
        from stress_backtests
        where not (indicator = 'operating_margin' and percentile = 10)
        -- Forecasts are compared only where no change is known too.
        qualify count(error) filter (forecast = 'no_change')
            over (partition by origin, horizon, indicator, percentile) > 0
            or indicator like 'interval%'
    )
    select
        measure,
        avg(size) filter (forecast = 'configured' and indicator not like 'interval%') as configured,
        avg(size) filter (forecast = 'no_change') as no_change,
        avg(size) filter (forecast = 'printed') as printed,
        avg(observed) filter (indicator like 'interval%') as coverage
    from errors group by measure order by list_position(?, measure)
"""


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "stress_backtests"):
        return []
    lead = (
        "From each past year, the stress test is refitted on what was known then, and is given the "
        "economy that followed. Its benchmarks are the forecast that nothing changes, and the "
        f"rules as {CUESTA_MORA} print them."
    )
    blocks: list[Chart | Table] = [
        _accuracy(marts),
        default_rates(marts),
        _shares(marts),
        _percentiles(marts),
    ]
    return [Section("The backtest", lead, blocks)]


def measure_name(measure: str) -> str:
    return _MEASURES.get(measure, label(measure))


def mean_errors(marts: Marts) -> pd.DataFrame:
    """Each measure's mean absolute error by forecast, in points, or in times for interest cover."""
    return marts(_ERRORS, list(_MEASURES))


def default_rates(marts: Marts) -> Chart:
    rows = marts("from stress_backtests where indicator = 'default_rate' order by origin")
    note = "Each point is the share of a year's firms that defaulted in the two years after it."
    return _forecasts("Stress test: defaults over two years", rows, "% of firms", note)


def _forecasts(title: str, rows: pd.DataFrame, unit: str, note: str = "") -> Chart:
    """A line for what happened and one for each forecast, by starting year."""
    made = dict(groups(rows, "forecast"))
    seen = rows.drop_duplicates("origin")
    traces = [line("What happened", seen["origin"], seen["observed"], INK, width=3)] + [
        line(label(name), made[name]["origin"], made[name]["predicted"], colour)
        for name, colour in _FORECASTS.items()
        if name in made
    ]
    return history(title, traces, "Starting year", unit, note, fewest_years=1, **FROM_ZERO)


def _accuracy(marts: Marts) -> Table:
    points = partial(number, form=",.2f")
    return Table.of(
        "Mean error of each forecast",
        mean_errors(marts),
        {
            "measure": ("Measure", measure_name),
            **{name: (label(name), points) for name in ("configured", "no_change", "printed")},
            "coverage": ("Firms inside their 80% interval", percent),
        },
        note="In percentage points, and in times for interest cover. For a ratio it is the error "
        "in its percentiles, one and two years ahead. The margin's tenth percentile is left out, "
        "since firms with almost no sales decide it.",
    )


def _shares(marts: Marts) -> Chart:
    rows = marts("""
        from stress_backtests where indicator like 'share_of%'
        order by indicator desc, horizon desc, origin
    """)
    views = [
        _forecasts(
            f"{measure_name(indicator)}, {_AHEAD[horizon]}",
            own,
            "% of debt" if "debt" in indicator else "% of firms",
        )
        for indicator, both in groups(rows, "indicator")
        for horizon, own in groups(both, "horizon")
    ]
    note = f"Cover is operating profit over interest. As Figure B1(e) of {CUESTA_MORA}."
    return choice("Weak interest cover, forecast and observed", "Measure", views, note)


def _percentiles(marts: Marts) -> Chart:
    rows = marts(
        """
        select indicator, horizon, origin, percentile, predicted, observed from stress_backtests
        where forecast = 'configured' and percentile in (25, 50, 75)
        order by list_position(?, indicator), horizon desc, percentile, origin
        """,
        list(_MEASURES),
    )
    views = [
        _quartiles(indicator, horizon, own)
        for indicator, both in groups(rows, "indicator")
        for horizon, own in groups(both, "horizon")
    ]
    note = (
        "Solid lines are the median firm, and dotted lines the quartiles. As Figure B1(a) to (d) "
        f"of {CUESTA_MORA}."
    )
    return choice("Firms' ratios, forecast and observed", "Ratio", views, note, 12)


def _quartiles(indicator: str, horizon: int, rows: pd.DataFrame) -> Chart:
    unit, scale = ("times", 1) if indicator == "interest_cover" else ("%", 100)
    traces = [
        line(name, own["origin"], own[column], colour, scale, dash="solid" if rank == 50 else "dot")
        | {"showlegend": bool(rank == 50), "legendgroup": name}
        for rank, own in groups(rows, "percentile")
        for name, column, colour in (
            ("What happened", "observed", INK),
            (label("configured"), "predicted", BLUE),
        )
    ]
    name = measure_name(indicator)
    title = f"{name}, {_AHEAD[horizon]}"
    return history(title, traces, "Starting year", f"{name}, {unit}", fewest_years=1)
