"""The sections on early warning and on single firms."""

from firmstress.report.blocks import PALETTE, Chart, Section, Table, line, years_axis
from firmstress.report.marts import FIRM, Marts
from firmstress.report.words import decimal, label, number, percent

_MOST_FIRMS = 5000


def early_warning(marts: Marts) -> Section:
    cover = marts("""
        from debt_at_risk where scenario = 'observed' and sector = 'all' and country = 'all'
        and share_of_debt_at_risk is not null order by year
    """)
    traces = [
        line(name, cover["year"], cover[column], colour)
        for name, column, colour in (
            ("On profit alone", "share_of_debt_at_risk", PALETTE[1]),
            ("Counting cash", "share_of_debt_at_risk_with_cash", PALETTE[0]),
        )
    ]
    from_zero = {"yaxis": {"rangemode": "tozero"}}
    debt = Chart(
        "Debt with thin cover",
        traces,
        "Fiscal year",
        "% of debt",
        layout=years_axis(cover["year"]) | from_zero,
    )
    # Indicators go by their formulas, since the papers disagree on names such as leverage.
    shares = marts("""
        select coalesce(formula, indicator) as indicator, fiscal_year, avg(is_signal::int) as share
        from warning_signals
        left join (select distinct indicator, formula from sector_thresholds) using (indicator)
        where is_signal is not null group by all order by all
    """)
    traces = [
        line(label(str(name)), own["fiscal_year"], own["share"], colour)
        for (name, own), colour in zip(shares.groupby("indicator"), PALETTE, strict=False)
    ]
    signals = Chart(
        "Firms with a signal",
        traces,
        "Fiscal year",
        "% of firms",
        layout=years_axis(shares["fiscal_year"]) | from_zero,
    )
    thresholds = Table.of(
        "Latest thresholds, all sectors together",
        marts("""
            select *, case when type1_error = 1 and type2_error = 0 then 'Never'
                when abs(threshold) >= 1e14 then 'Only in the worst case'
                else format('{} {:.3g}', if(direction > 0, 'Above', 'Below'), threshold) end as rule
            from sector_thresholds where sector = 'all'
            qualify year = max(year) over (partition by indicator) order by auc desc
        """),
        {
            "formula": ("Indicator", label),
            "year": ("Year", str),
            "rule": ("Signals", str),
            "type1_error": ("Distress missed", percent),
            "type2_error": ("False alarms", percent),
            "auc": ("AUC", decimal),
        },
    )
    lead = (
        "An indicator signals when it passes the threshold that best foretold distress in its "
        "sector."
    )
    return Section(
        "Early warning", lead, [debt, signals, thresholds], ["warning_thresholds", "debt_at_risk"]
    )


def watchlist(marts: Marts) -> Section:
    rows = marts(
        f"""
        select *, count(*) over () as firms, {FIRM} as firm,
            nullif(sector, 'unknown') as known_sector
        from watchlist where not is_insolvent
        order by pd desc nulls last, signals_on desc nulls last, interest_cover nulls last, firm_id
        limit ?
    """,
        _MOST_FIRMS,
    )
    table = Table.of(
        "Firms, riskiest first",
        rows,
        {
            "firm": ("Firm", str),
            "known_sector": ("Sector", label),
            "financial_debt": ("Debt", marts.money),
            "interest_cover": ("Cover", lambda cover: number(cover, ",.1f")),
            "pd": ("PD", percent),
            "grade": ("Grade", str),
            "stressed_pd": ("Worst stressed PD", percent),
            "signals_on": ("Signals", number),
            "top_drivers": ("What raises its PD", str),
        },
        is_searchable=True,
    )
    lead = f"Firms of fiscal {marts.start_year} that are not already insolvent."
    if len(rows) and rows["firms"][0] > len(rows):
        lead += (
            f" These are the first {len(rows):,} of {rows['firms'][0]:,}; the watchlist mart has "
            "all."
        )
    return Section("Watchlist", lead, [table])
