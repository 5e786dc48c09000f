"""The firms and lenders that the briefing names."""

from firmstress.report.blocks import Link, Table, Text, firm_link
from firmstress.report.marts import LINKED_FIRM
from firmstress.report.outlook import Outlook
from firmstress.report.words import number, percent, three_digits

_MOST_LENDERS = 4


def firms(outlook: Outlook, most: int) -> Table:
    """The firms at risk that owe most. If none is at risk, those with the highest PD.

    Without PDs, the firms with thin cover that owe most.
    """
    cases, worst = outlook.cases(), outlook.marts.headlines.worst()
    at_risk = worst.get("firms_at_risk")
    note: Text = ""
    if at_risk is None:
        title, kept, order = "Firms with thin cover that owe most", "thin_cover >= 0.5", "owed"
    elif at_risk.value:
        title, kept, order = "Firms at risk that owe most, with their PD", "is_at_risk", "owed"
        listing = f"firms.html?show=at_risk_{'stressed' if at_risk.horizon else 'today'}"
        if at_risk.value > most:
            note = Link(f"All {at_risk.text} firms at risk", listing)
        else:
            title = "The firms at risk, with their PD"
    else:
        title, kept, order = "No firm is at risk. These have the highest PD", "pd >= 0", "pd"
    others = "".join(
        f" left join (select firm_id, pd as pd_{at} from ({outlook.firms(case)})) using (firm_id)"
        for at, case in enumerate(cases)
    )
    rows = outlook.marts(f"""
        select *, {LINKED_FIRM} as firm from ({outlook.firms(cases[-1])}) {others}
        left join (select firm_id, debt as owed from ({outlook.firms(cases[0])})) using (firm_id)
        left join (select firm_id, name from dim_firms) using (firm_id)
        where {kept} order by {order} desc nulls last, firm_id limit {most}
    """)
    unit, divisor = outlook.marts.money.axis(rows["owed"].abs().max() if len(rows) else 0)
    return Table.of(
        title,
        rows,
        {
            "firm": ("Firm", firm_link),
            "owed": (f"Debt today, {unit}", lambda debt: three_digits(debt / divisor)),
            **{f"pd_{at}": (outlook.heading(case), percent) for at, case in enumerate(cases)},
        },
        width=6,
        note=note,
        quoted_column=-1,
    )


def lenders(outlook: Outlook) -> Table:
    """The lenders that are below their capital requirement in the quoted year."""
    marts, cases = outlook.marts, outlook.cases("lenders")
    ratios = "".join(
        f""" left join (select lender_id, capital_ratio as ratio_{at} from lender_paths
            where {outlook.where(case)}) using (lender_id)"""
        for at, case in enumerate(cases)
    )
    rows = marts(f"""
        from (from lender_paths where {outlook.where(cases[-1])}) {ratios}
        where shortfall > 0 and lender_id != 'all' order by shortfall desc, lender_id
    """)
    rest = Link(f"All {number(len(rows))} lenders that fall short", "lenders.html")
    return Table.of(
        "Lenders that fall short, with their capital ratio",
        rows[:_MOST_LENDERS],
        {
            "lender_id": ("Lender", str),
            **{f"ratio_{at}": (outlook.heading(case), percent) for at, case in enumerate(cases)},
            "capital_requirement": ("Required", percent),
            "shortfall": ("Shortfall", marts.money),
        },
        note=rest if len(rows) > _MOST_LENDERS else "",
        quoted_column=len(cases),
    )
