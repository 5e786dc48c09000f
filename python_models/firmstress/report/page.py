"""Puts the sections together as one file that needs no network."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from firmstress import __version__
from firmstress.report import capital, early_warning, firms, lenders, models, monthly, stress
from firmstress.report.blocks import Chart, Section, Table
from firmstress.report.cautions import borrowed, input_warnings
from firmstress.report.findings import find
from firmstress.report.marts import Marts
from firmstress.report.summary import summarise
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
_SECTIONS = (
    stress.scenario_paths,
    stress.fan_charts,
    stress.sector_maps,
    early_warning.early_warning,
    stress.attribution,
    capital.lenders,
    lenders.losses,
    lenders.term_structures,
    monthly.monthly_pds,
    models.comparison,
    models.backtests,
    firms.watchlist,
)
# These draw on the champion's PDs and on the simulation.
_STRESSED = (
    stress.fan_charts,
    stress.sector_maps,
    stress.attribution,
    capital.lenders,
    lenders.losses,
    firms.watchlist,
)


def page_and_summary(folder: Path, out: Path) -> tuple[str, str]:
    """The report and the console's summary, of the marts in `folder` that will go to `out`."""
    with closing(Marts(folder)) as marts:
        return render(marts), summarise(marts, out)


def render(marts: Marts) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("firmstress.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["chart"] = lambda block: isinstance(block, Chart)
    assets = files("firmstress.report") / "templates"
    vintages = marts(
        "select coalesce(vintage::varchar, 'unknown') as name from vintage_counts order by vintage"
    )
    return environment.get_template("index.html").render(
        findings=find(marts),
        input_warnings=input_warnings(marts),
        borrowed=borrowed(marts),
        sections=[*_sections(marts), _this_run(marts)],
        marts=marts,
        vintages=list(vintages["name"]),
        version=__version__,
        style=(assets / "report.css").read_text(encoding="utf-8"),
        scripts=[get_plotlyjs(), (assets / "report.js").read_text(encoding="utf-8")],
    )


def _sections(marts: Marts) -> Iterator[Section]:
    """The sections, each with a reminder of what it borrows, since a reader may open just one."""
    reminders = {
        " The PDs' ranking is borrowed, and their level is an assumption.": marts.has_reference_pds,
        " The response to GDP is borrowed.": marts.reasons(
            "reference_sensitivities", status="partial"
        ),
    }
    for make in _SECTIONS:
        section = make(marts)
        added = "".join(text for text, is_on in reminders.items() if is_on and make in _STRESSED)
        yield replace(section, lead=section.lead + added)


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
