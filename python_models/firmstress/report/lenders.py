"""The page on lenders: what the scenario costs them, and what a very bad year would."""

from firmstress.report import capital
from firmstress.report.blocks import PALETTE, Chart, Section, Table, line
from firmstress.report.briefing.opening import terms_of_lenders
from firmstress.report.cautions import reminder
from firmstress.report.comparisons import headline_table
from firmstress.report.frame import Page
from firmstress.report.marts import Marts
from firmstress.report.outlook import Case, Outlook
from firmstress.report.words import label, number, percent, small_percent

_MOST_LENDERS = 30


def pages(marts: Marts) -> list[Page]:
    if not marts.loss_definition:
        return []
    outlook = Outlook(marts)
    totals = headline_table(outlook, "lenders", "The figures to quote")
    sections = [
        Section("All lenders", terms_of_lenders(outlook), [totals]),
        *capital.sections(outlook),
        _value_at_risk(outlook),
    ]
    return [Page("lenders.html", "Lenders", _answer(outlook), sections)]


def _answer(outlook: Outlook) -> str:
    case, said = outlook.quoted("lenders"), []
    if losses := outlook.stated("cumulative_impairment", "lenders"):
        said.append(f"{outlook.when(case)}, lenders lose {losses} by {outlook.year(case)}.")
    elif expected := outlook.stated("provisions", "value_at_risk"):
        said.append(f"Today, lenders can expect to lose {expected} within a year.")
    if ratio := outlook.stated("capital_ratio", "lenders"):
        said.append(f"Their capital ratio is {ratio}{outlook.dated(case)}.")
    short = outlook.figure("lenders_below_requirement", case)
    if short and short.value:
        said.append(
            f"Of {number(short.counted)} with known capital, {short.text} "
            f"{'is' if short.value == 1 else 'are'} below the requirement, by "
            f"{outlook.stated('shortfall', 'lenders')} in all."
        )
    elif short:
        said.append("No lender with known capital is below its requirement.")
    if not outlook.marts.has_loans:
        said.append("These figures take all of the firms' own debt as one book.")
    return " ".join([*said, reminder(outlook.marts)]).strip()


def _value_at_risk(outlook: Outlook) -> Section:
    marts, case = outlook.marts, outlook.quoted("value_at_risk")
    lenders = Table.of(
        f"By lender: {outlook.heading(case)}",
        marts(f"""
            from bank_capital where {outlook.where(case)} and method = 'book_vasicek'
                and lender_id != 'all'
            order by exposure desc, lender_id limit {_MOST_LENDERS}
        """),
        {
            "lender_id": ("Lender", str),
            "exposure": ("Loans", marts.money),
            "top_10_share": ("Ten largest", percent),
            "pd": ("In default a year later", small_percent),
            "provisions": ("Expected loss", marts.money),
            "economic_capital": ("Further loss", marts.money),
            "provisions_shortfall": ("Expected loss beyond provisions", marts.money),
            "capital_shortfall": ("Further loss beyond capital", marts.money),
        },
        note=f"At most the {_MOST_LENDERS} largest lenders. The mart bank_capital has all.",
    )
    note = (
        "The quoted method takes each borrower's own PD and exposure, with the Basel correlation. "
        "The range is over the methods that take the same loans and the same meaning of default."
    )
    confidence = 100 * float(marts.settings["capital_confidence"])
    lead = (
        "The expected loss is from defaults up to a year after the one shown. The further loss is "
        f"what comes on top if that last year is worse than {confidence:g}% of years."
    )
    if outlook.scenario:
        lead += " The expected loss overlaps with the credit losses above, so never add the two."
    blocks: list[Chart | Table] = [
        headline_table(outlook, "value_at_risk", "The whole book", note),
        *(_distribution(outlook, each) for each in dict.fromkeys([outlook.today, case])),
        lenders,
    ]
    return Section("A very bad year", lead, blocks)


def _distribution(outlook: Outlook, case: Case) -> Chart:
    marts = outlook.marts
    rows = marts(f"""
        from loss_distributions where lender_id = 'all' and method like 'book%'
            and {outlook.where(case)}
        order by method desc, probability
    """)
    unit, divisor = marts.money.axis(rows["loss"].max())
    traces = [
        line(label(str(method)), own["loss"] / divisor, 1 - own["probability"], colour)
        for (method, own), colour in zip(rows.groupby("method", sort=False), PALETTE, strict=False)
    ]
    return Chart(
        f"Loss distribution: {outlook.heading(case) if case.horizon else 'Today'}",
        traces,
        f"Loss, {unit}",
        "Chance of a larger loss, %",
        layout={"yaxis": {"type": "log", "tickvals": [0.1, 0.5, 1, 5, 10, 50, 100]}},
    )
