"""The validation pages: an overview, and a page for each method that ran."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from firmstress.report.blocks import Link, Section, Table
from firmstress.report.frame import Page, source
from firmstress.report.marts import Marts
from firmstress.report.validation import (
    annual_pd,
    classifiers,
    debt,
    distress,
    frailty,
    hazard_backtest,
    hazard_fits,
    losses,
    monthly_pd,
    monthly_sample,
    overview,
    regressions,
    signals,
    stress_backtest,
    stressed_firms,
    term_structure,
)

_OVERVIEW = "validation.html"
_STYLE = "report/validation/validation.css"


@dataclass(frozen=True)
class _Method:
    name: str
    title: str
    purpose: str
    makers: Sequence[Callable[[Marts], list[Section]]]


_METHODS = (
    _Method(
        "annual_pd",
        "Annual PDs",
        "An annual PD is a firm's probability of default in the next year. The stress test and "
        "lenders' losses rest on it.",
        (annual_pd.sections, classifiers.sections),
    ),
    _Method(
        "stress",
        "Stress test",
        "The stress test moves each firm's accounts along a scenario, and works out its PD anew.",
        (stress_backtest.sections, regressions.sections, stressed_firms.sections, losses.sections),
    ),
    _Method(
        "early_warning",
        "Early warning",
        "Early warning looks for weak firms by simple ratios of their accounts.",
        (signals.sections, distress.sections, debt.sections),
    ),
    _Method(
        "hazard",
        "Hazard models",
        "Hazard models forecast how many firms will fail next year, and how uncertain that is.",
        (hazard_backtest.sections, frailty.sections, hazard_fits.sections),
    ),
    _Method(
        "monthly_pd",
        "Monthly PDs",
        "Monthly PDs follow borrowers and new loans through the credit registry.",
        (monthly_pd.sections, monthly_sample.sections),
    ),
    _Method(
        "term_structure",
        "Term structures",
        "Forward-intensity models give the chance of insolvency from one month to five years "
        "ahead.",
        (term_structure.sections,),
    ),
)


def pages(marts: Marts) -> list[Page]:
    methods = [page for page in (_page(marts, method) for method in _METHODS) if page.sections]
    lead, sections = overview.answer(marts)
    links = Table(
        "A page for each method that ran",
        ["Page", "What the method does"],
        [[Link(page.title, page.file), page.lead] for page in methods],
        [False, False],
    )
    sections.append(Section("The methods", "", [links]))
    return [Page(_OVERVIEW, "Validation", lead, sections, style=source(_STYLE)), *methods]


def _page(marts: Marts, method: _Method) -> Page:
    sections = [section for make in method.makers for section in make(marts)]
    return Page(
        f"validation_{method.name}.html",
        method.title,
        method.purpose,
        [each for each in sections if not all(block.is_empty for block in each.blocks)],
        parent=_OVERVIEW,
        style=source(_STYLE),
        scripts={"assets/selectors.js": source("report/validation/selectors.js")},
    )
