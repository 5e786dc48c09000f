"""The section on how firms' debt has grown, and how much of it weak firms owe."""

from firmstress.report.blocks import GREY, PALETTE, Chart, Section, Table, bars, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import BLUE, FROM_ZERO, RED, groups, history
from firmstress.report.validation.names import CHAN_LAU
from firmstress.report.words import label, percent

_NAMED_SECTORS = 6
_INDICATORS = {
    "debt_to_assets": "Debt to assets",
    "effective_interest_rate": "Effective interest rate",
    "short_term_liability_ratio": "Current share of liabilities",
    "roa": "Return on assets",
    "sales_growth_rate": "Sales growth",
    "cash_to_debt": "Cash to debt",
}


def sections(marts: Marts) -> list[Section]:
    lead = (
        "These figures need no model. They say how much firms owe, and how much of it the weak "
        "ones owe."
    )
    blocks: list[Chart | Table] = [_thin_cover(marts), _debt(marts), _weak_tails(marts)]
    return [Section("Debt and weak firms", lead, blocks)]


def _thin_cover(marts: Marts) -> Chart:
    cover = marts("""
        from debt_at_risk where scenario = 'observed' and sector = 'all' and country = 'all'
        and share_of_debt_at_risk is not null order by year
    """)
    traces = [
        line("On profit alone", cover["year"], cover["share_of_debt_at_risk"], RED),
        line("Counting cash", cover["year"], cover["share_of_debt_at_risk_with_cash"], BLUE),
    ]
    note = (
        "Cover is thin when operating profit is under "
        f"{float(marts.settings['cover_threshold']):g} times interest. As Figure 4 of {CHAN_LAU}."
    )
    return history("Debt with thin cover", traces, "Fiscal year", "% of debt", note, **FROM_ZERO)


def _debt(marts: Marts) -> Chart:
    rows = marts(f"""
        with debts as (
            select sector, fiscal_year, sum(financial_debt) as debt from firm_years
            where financial_debt is not null group by all
        ), ranks as (
            select sector, row_number() over (order by sum(debt) desc, sector) as place
            from debts group by sector
        )
        select if(place <= {_NAMED_SECTORS}, sector, 'all other sectors') as name, fiscal_year,
            sum(debt) as debt
        from debts join ranks using (sector)
        group by 1, 2 order by min(least(place, {_NAMED_SECTORS + 1})), fiscal_year
    """)
    unit, divisor = marts.money.axis(rows.groupby("fiscal_year")["debt"].sum().max())
    traces = [
        bars(label(name), own["fiscal_year"], own["debt"], colour, 1 / divisor)
        for (name, own), colour in zip(
            groups(rows, "name"), (*PALETTE[:_NAMED_SECTORS], GREY), strict=False
        )
    ]
    note = (
        "The total also moves with prices, and as firms start or stop filing. As Figure 3 of "
        f"{CHAN_LAU}."
    )
    return history(
        "Firms' debt, by sector", traces, "Fiscal year", f"Debt, {unit}", note, barmode="stack"
    )


def _weak_tails(marts: Marts) -> Table:
    rows = marts(
        """
        select indicator,
            max(median_value) filter (segment = 'extreme') as weakest_median,
            max(median_value) filter (segment = 'strong') as strong_median,
            max(debt_share) filter (segment = 'extreme') as weakest_debt,
            sum(debt_share) filter (segment in ('moderate', 'low')) as next_debt,
            max(debt_share) filter (segment = 'strong') as strong_debt
        from weak_tails where sector = 'all' and year = ?
        group by indicator order by list_position(?, indicator)
        """,
        marts.start_year,
        list(_INDICATORS),
    )
    return Table.of(
        "Weak tails",
        rows,
        {
            "indicator": ("Firms ranked by", lambda name: _INDICATORS.get(name, label(name))),
            "weakest_median": ("Median of the weakest 20%", percent),
            "strong_median": ("Median of the strongest 50%", percent),
            "weakest_debt": ("Debt of the weakest 20%", percent),
            "next_debt": ("Debt of the next 30%", percent),
            "strong_debt": ("Debt of the strongest 50%", percent),
        },
        note=f"Fiscal {marts.start_year}. Debt is concentrated in weak firms where the weakest 20% "
        f"owe more than 20% of it. As Table 1 of {CHAN_LAU}.",
    )
