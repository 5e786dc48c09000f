"""The page on the inputs and assumptions."""

from firmstress.report.blocks import Section, Table
from firmstress.report.frame import Page
from firmstress.report.marts import Marts
from firmstress.report.words import label, number

_ASSUMPTIONS = {
    "default_definition": "Default means",
    "tax_rate": "Tax rate",
    "variable_rate_share": "Share of debt at variable rates",
    "assumed_interest_rate": "Interest rate where none is reported",
    "assumed_cost_elasticity": "Cost elasticity where none is estimated",
    "borrowing_rule": "Borrowing rule",
    "stress_draws": "Draws for each firm",
    "lgd": "Loss given default, where a loan has none",
    "capital_confidence": "Confidence for capital",
    "test_from_year": "First year of the test sample",
}


def pages(marts: Marts) -> list[Page]:
    return [Page("data.html", "Data", sections=[_this_run(marts)])]


def _this_run(marts: Marts) -> Section:
    unread = "stress_draws" if marts.reasons("stress_draws") else "borrowing_rule"
    rows = [
        [name, marts.settings[key]]
        for key, name in _ASSUMPTIONS.items()
        if key in marts.settings and key != unread
    ]
    assumptions = Table(
        "Assumptions",
        ["Setting", "Value"],
        rows,
        [False, True],
        6,
        "The run_settings mart has every setting.",
    )
    warnings = Table.of(
        "Data-quality warnings",
        marts("""
            select any_value(reason) as reason, sum(failing_rows) as failing from quality_checks
            where not passed and not is_waived group by expectation order by failing desc,
                expectation
        """),
        {"reason": ("Finding", str), "failing": ("Rows", number)},
        width=6,
    )
    coverage = Table.of(
        "Coverage and fallbacks",
        marts("""
            select string_agg(capability, ', ' order by capability) as capabilities, status, reason
            from run_coverage where status != 'complete' or capability like 'input_notes%'
            group by all order by status, capabilities
        """),
        {
            "capabilities": ("Part", str),
            "status": ("Status", label),
            "reason": ("Why, and what to supply", str),
        },
        note="Every other part is complete.",
    )
    return Section(
        "About this run",
        "What was assumed, and what the data could not support.",
        [assumptions, warnings, coverage],
    )
