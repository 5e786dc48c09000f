"""The section on the registry's history that the monthly PDs were learned from."""

from dataclasses import replace

import pandas as pd

from firmstress.report.blocks import Chart, Section, Table, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    DIVERGING,
    FROM_ZERO,
    INK,
    RED,
    choice,
    grid,
    groups,
    has_rows,
    pivot,
)
from firmstress.report.validation.names import BUROVA
from firmstress.report.words import decimal, label, number, percent

_VARIABLES = {
    "outcome": "Default",
    "roa": "Operating return on assets",
    "liquidity": "Cash to assets",
    "equity_share": "Equity to assets",
    "activity": "Payables to sales",
    "growth": "Sales growth",
    "debt_cover": "Operating profit to debt",
    "retained_cover": "Retained earnings to short debt",
    "interest_rate": "Interest rate of new loans",
}


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "monthly_model_performance"):
        return []
    rates = marts("""
        select month::varchar as month, industry, leverage, share_in_default
        from monthly_default_rates order by industry, leverage, month
    """)

    lead = (
        "A borrower is in default for twelve months from the last in which it was insolvent or "
        "over 90 days past due."
    )
    blocks: list[Chart | Table] = [
        _economy(rates[(rates["industry"] == "all") & (rates["leverage"] == "all")]),
        _industries(rates[rates["leverage"] != "all"]),
        _single_factors(marts),
        _correlations(marts),
        _counts(marts),
    ]
    return [Section("The registry's history", lead, blocks)]


def _economy(rows: pd.DataFrame) -> Chart:
    return Chart(
        "Borrowers in default",
        [line("In default", rows["month"], rows["share_in_default"], INK)],
        "Month",
        "% of borrowers",
        layout=FROM_ZERO | {"height": 330},
        note=f"This is the share of all borrowers with a statement. As Figure 1 of {BUROVA}.",
    )


def _industries(rows: pd.DataFrame) -> Chart:
    views = [
        Chart(
            "All industries" if industry == "all" else label(industry),
            [
                line(
                    f"{label(debt)} debt",
                    part["month"],
                    part["share_in_default"],
                    RED if debt == "high" else BLUE,
                )
                for debt, part in groups(own, "leverage")
            ],
            "Month",
            "% of borrowers",
            layout=FROM_ZERO | {"showlegend": True},
        )
        for industry, own in groups(rows, "industry")
    ]
    note = f"Debt is high when debt to assets is above its median. As Figure 2 of {BUROVA}."
    return choice("Borrowers in default, by industry and debt", "Industry", views, note)


def _single_factors(marts: Marts) -> Table:
    rows = marts("""
        select ratio, max(mean) filter (outcome) as defaulters,
            max(mean) filter (not outcome) as others, max(estimate) as estimate,
            max(std_error) as std_error, max(pseudo_r_squared) as fit
        from monthly_single_factors group by all order by fit desc nulls last, ratio
    """)
    return Table.of(
        "Each ratio on its own",
        rows,
        {
            "ratio": ("Ratio", _name),
            "defaulters": ("Mean of defaulters", percent),
            "others": ("Mean of the others", percent),
            "estimate": ("Coefficient", decimal),
            "std_error": ("Standard error", decimal),
            "fit": ("Pseudo R²", decimal),
        },
        note="A negative coefficient means that a higher ratio lowers the PD. Debt here includes "
        f"payables. As Tables 5, 7 and 8 of {BUROVA}.",
    )


def _correlations(marts: Marts) -> Chart:
    rows = marts("from monthly_correlations order by first_variable = 'outcome', first_variable")
    table = pivot(rows, "first_variable", "second_variable", "correlation").sort_index(
        axis="columns"
    )
    chart = grid(
        "Correlations",
        table.rename(index=_name, columns=_name),
        "Ratio",
        "Ratio, or default",
        "Correlation",
        f"Ratios that move together tell the model much the same. As Table 6 of {BUROVA}.",
        texttemplate="%{z:.2f}",
        zmin=-1,
        zmax=1,
        **DIVERGING,
    )
    return replace(chart, width=12)


def _counts(marts: Marts) -> Table:
    return Table.of(
        "The rows left after each step",
        marts("from monthly_sample_counts order by position"),
        {
            "step": ("Step", str),
            "firm_months": ("Firm-months", number),
            "defaults": ("Defaults", number),
        },
        width=6,
        note=f"A large drop shows where data is lost. As Table 2 of {BUROVA}.",
    )


def _name(variable: str) -> str:
    return _VARIABLES.get(variable, label(variable))
