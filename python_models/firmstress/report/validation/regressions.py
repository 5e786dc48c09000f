"""The section on the regressions that tie firms' sales, costs and debt to the economy."""

from dataclasses import replace

import pandas as pd

from firmstress.report.blocks import Chart, Section, Table, Trace, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    RED,
    choice,
    groups,
    history,
    intervals,
    largest_sectors,
)
from firmstress.report.validation.names import CUESTA_MORA, sector_name
from firmstress.report.words import number

_SENSITIVITIES = {
    "sales_to_gdp": (
        "The response of sales to GDP",
        "Points of sales growth for a point of GDP growth",
    ),
    "costs_to_sales": ("The response of costs to sales", "% change in costs for 1% of sales"),
}
_EQUATIONS = {
    "log_change_of_sales": "Log change of sales",
    "financial_leverage": "Debt to last year's assets",
    "log_change_of_costs": "Log change of costs",
}


def sections(marts: Marts) -> list[Section]:
    if marts("from regression_coefficients where observations > 0 and not is_reference").empty:
        return []
    cycles = marts(f"""
        from sector_sales_cycles join {largest_sectors("sector_sales_cycles")} using (sector)
        order by place, year
    """)
    lead = (
        "These regressions move each firm along a single expected path. They show how "
        "strongly each sector has followed the economy."
    )
    if marts.has_reference_sensitivities:
        lead = (
            "These regressions move each firm along a single expected path. Their response to GDP "
            "is borrowed."
        )
    blocks: list[Chart | Table] = [
        _sales_cycles(cycles),
        _credit_cycle(cycles[cycles["sector"] == "all"]),
        *_sensitivities(marts),
        _estimates(marts),
    ]
    return [Section("The regressions", lead, blocks)]


def _sales_cycles(rows: pd.DataFrame) -> Chart:
    views = []
    for sector, own in groups(rows, "sector"):
        slope = own["slope"].iloc[0]
        name = "Sales" if pd.isna(slope) else f"Sales (slope on GDP {number(slope, '.2f')})"
        traces = [
            line(name, own["year"], own["mean_log_sales_change"], BLUE),
            line("Real GDP", own["year"], own["gdp_growth"], RED),
        ]
        views.append(history(sector_name(sector), traces, "Fiscal year", "Growth, % a year"))
    note = f"Sales growth is the firms' mean log change. As Figure 1 of {CUESTA_MORA}."
    return choice("Sales growth and GDP growth", "Sector", views, note)


def _credit_cycle(rows: pd.DataFrame) -> Chart:
    traces: list[Trace] = [
        line("Mean debt to assets", rows["year"], rows["mean_winsorised_debt_to_assets"], BLUE),
        line("Credit boom (right axis)", rows["year"], rows["credit_boom"], RED, 1)
        | {"yaxis": "y2"},
    ]
    right = {
        "overlaying": "y",
        "side": "right",
        "showgrid": False,
        "zeroline": False,
        "tickmode": "auto",
    }
    return history(
        "Debt to assets and the credit boom",
        traces
        if len(rows.dropna(subset=["mean_winsorised_debt_to_assets", "credit_boom"]))
        else [],
        "Fiscal year",
        "% of assets",
        "The lines move together if firms borrow more while credit booms. As Figure 2 of "
        f"{CUESTA_MORA}.",
        yaxis2=right | {"title": {"text": "Credit boom, index"}},
    )


def _sensitivities(marts: Marts) -> list[Chart]:
    rows = marts(f"""
        select sensitivity, sector, estimate, lower_90_by_year as lower, upper_90_by_year as upper
        from sector_sensitivities
        join {largest_sectors("sector_sales_cycles")} using (sector)
        where not is_reference and not is_supplied and lower is not null
        order by sector != 'all', estimate desc, sector
    """)
    rows["name"] = rows["sector"].map(sector_name)
    note = f"Lines are 90% intervals, with errors clustered by year. As Figure A1 of {CUESTA_MORA}."
    return [
        intervals(title, rows[rows["sensitivity"] == sensitivity], unit, "Sector", note)
        for sensitivity, (title, unit) in _SENSITIVITIES.items()
    ]


def _estimates(marts: Marts) -> Table:
    rows = marts("from regression_table order by position")
    table = Table.of(
        "The three regressions",
        rows.fillna(dict.fromkeys(_EQUATIONS, "")),
        {"variable": ("Variable", str), **{key: (name, str) for key, name in _EQUATIONS.items()}},
        note="Robust standard errors are in brackets. One to three stars mark significance at 10%, "
        f"5% and 1%. As Table A1 of {CUESTA_MORA}.",
    )
    return replace(table, is_numeric=[False, *(True for _ in _EQUATIONS)])
