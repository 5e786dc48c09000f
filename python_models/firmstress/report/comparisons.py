"""Tables that set the headline figures beside today, the baseline and the other scenarios."""

from collections.abc import Callable, Sequence

from firmstress.report.blocks import Table
from firmstress.report.headlines import Headline
from firmstress.report.outlook import Case, Outlook
from firmstress.report.words import label, three_digits

WITHHELD = "withheld"
_BY_SCENARIO = {
    "mean_pd": "Mean PD",
    "firms_at_risk": "Firms at risk",
    "share_of_debt_with_thin_cover": "Debt with thin cover",
    "cumulative_impairment": "Credit losses",
    "capital_ratio": "Capital ratio",
    "shortfall": "Shortfall",
}


def headline_table(outlook: Outlook, topic: str, title: str, note: str = "") -> Table:
    """A topic's figures in each case, with the ranges around the quoted one."""
    cases = outlook.cases(topic)
    rows = [_row(outlook, figure, cases) for figure in outlook.measures(topic)]
    headers = ["", *map(outlook.heading, cases), "90% interval", "Range of methods"]
    kept = [at for at in range(len(headers)) if any(row[at] for row in rows)]
    return Table(
        title,
        [headers[at] for at in kept],
        [[row[at] for at in kept] for row in rows],
        [at > 0 for at in kept],
        note=note,
        quoted_column=len(cases),
    )


def _row(outlook: Outlook, quoted: Headline, cases: Sequence[Case]) -> list[str]:
    figures = [outlook.figure(quoted.measure, case) for case in cases]
    unit, form = _unit_and_format(quoted, [each.value for each in figures if each], outlook)
    cells = [
        form(each.value)
        if each
        else WITHHELD
        if (quoted.measure, case) in outlook.withheld
        else "n/a"
        for each, case in zip(figures, cases, strict=True)
    ]
    ranges = [
        " to ".join(map(form, ends)) if form(ends[0]) != form(ends[1]) else ""
        for ends in (
            (quoted.value_lower, quoted.value_upper),
            (quoted.methods_lowest, quoted.methods_highest),
        )
    ]
    # The ends of a count or an amount are other groups of firms, which might differ by one.
    if outlook.is_public and not (figures[-1] and quoted.measure == "mean_pd"):
        ranges = ["", ""]
    return [quoted.label + unit, *cells, *ranges]


def _unit_and_format(
    figure: Headline, values: Sequence[float], outlook: Outlook
) -> tuple[str, Callable[[float | None], str]]:
    """The amounts of a row share a unit, which its label gives."""
    if figure.unit != "amount" or not any(values):
        return "", figure.format
    unit, divisor = outlook.marts.money.axis(max(values, key=abs))
    return f", {unit}", lambda value: three_digits(None if value is None else value / divisor)


def scenario_table(outlook: Outlook, most: int | None = None) -> Table:
    """The scenarios from the worst, all in the quoted years. Empty if there is no third one."""
    scenarios = outlook.marts.scenarios[::-1]
    if len(scenarios) < 3:
        return Table("", [], [], [])
    shown = scenarios if most is None else [*scenarios[:-1][: most - 1], scenarios[-1]]
    worst = outlook.marts.headlines.worst()
    columns = [worst[measure] for measure in _BY_SCENARIO if measure in worst]
    rows = []
    for name in shown:
        figures = [outlook.figure(each.measure, Case(name, each.horizon)) for each in columns]
        rows.append([label(name), *(each.text if each else "n/a" for each in figures)])
    notes = [
        "Each column is of one year, so that the scenarios can be compared.",
        "A scenario that ends earlier has n/a." * any("n/a" in row[1:] for row in rows),
        f"The page on sectors has all {len(scenarios)}." * (len(shown) < len(scenarios)),
    ]
    return Table(
        "The scenarios, from the worst",
        ["Scenario", *(f"{_BY_SCENARIO[each.measure]} {each.fiscal_year}" for each in columns)],
        rows,
        [False, *[True] * len(columns)],
        note=" ".join(filter(None, notes)),
    )
