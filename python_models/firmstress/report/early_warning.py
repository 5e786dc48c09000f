"""The section on early warning: the thresholds that were applied, and their record."""

import pandas as pd

from firmstress.report.blocks import GREY, PALETTE, Chart, Format, Section, Table, line, years_axis
from firmstress.report.marts import Marts
from firmstress.report.words import label, number, percent

_FROM_ZERO = {"yaxis": {"rangemode": "tozero"}}
# Indicators go by their formulas, since the papers disagree on names such as leverage.
_FORMULAS = (
    "left join (select distinct indicator, formula from sector_thresholds) using (indicator)"
)
_NAME = "coalesce(formula, if(indicator = 'joint', 'joint signal', indicator)) as name"
# Beyond this, a threshold lies at the number that stands for the worst case.
_WORST_CASE = 1e14


def early_warning(marts: Marts) -> Section:
    lead = (
        "An indicator signals when it passes the threshold that best foretold distress in its "
        "sector."
    )
    joint = marts("select distinct formula from sector_thresholds where in_joint_signal order by 1")
    if len(joint):
        members = ", ".join(joint["formula"]).replace("_", " ")
        lead += f" The joint signal needs all of these on: {members}."
    blocks: list[Chart | Table] = [
        _thin_cover(marts),
        _signals(marts),
        _applied_thresholds(marts),
        _sector_thresholds(marts),
        _recall_by_share(marts),
        _against_pds(marts),
    ]
    return Section("Early warning", lead, blocks, ["warning_thresholds", "debt_at_risk"])


def _thin_cover(marts: Marts) -> Chart:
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
    layout = years_axis(cover["year"]) | _FROM_ZERO
    return Chart("Debt with thin cover", traces, "Fiscal year", "% of debt", layout=layout)


def _signals(marts: Marts) -> Chart:
    shares = marts(f"""
        select {_NAME}, fiscal_year, avg(is_signal::int) as share
        from warning_signals {_FORMULAS} where is_signal is not null group by all order by all
    """)
    traces = [
        line(label(str(name)), own["fiscal_year"], own["share"], colour)
        for (name, own), colour in zip(shares.groupby("name"), PALETTE, strict=False)
    ]
    layout = years_axis(shares["fiscal_year"]) | _FROM_ZERO
    note = "Thresholds are set anew each year, so these shares are no measure of the year's risk."
    return Chart("Firms with a signal", traces, "Fiscal year", "% of firms", 6, layout, note)


def _applied_thresholds(marts: Marts) -> Table:
    rows = marts(
        f"""
        with applied as (
            select indicator, min(threshold) as lowest, max(threshold) as highest,
                count(*) filter (is_signal) as firms_on, avg(is_signal::int) as share_on
            from warning_signals where fiscal_year = ? and is_signal is not null group by all
        ), record as (
            select indicator, min(year) as first_year, max(year) as last_year,
                sum(caught) / nullif(sum(distressed), 0) as recall,
                sum(newly_caught) / nullif(sum(newly_distressed), 0) as recall_of_new,
                sum(signalled - caught) / nullif(sum(firms - distressed), 0) as false_alarms,
                sum(caught) * sum(firms) / nullif(sum(signalled) * sum(distressed), 0) as lift,
                weighted_avg(mean_lead_years, newly_caught) as lead_years
            from signal_performance where sector = 'all' group by all
        )
        select *, {_NAME} from applied left join record using (indicator) {_FORMULAS}
        left join (select distinct indicator, direction from sector_thresholds) using (indicator)
        order by lift desc nulls last, indicator
        """,
        marts.start_year,
    )
    rows["rule"] = pd.Series(
        map(_rule, rows["direction"], rows["lowest"], rows["highest"]), dtype=str
    )
    note = "No outcome has followed a signal yet, so these thresholds are untested."
    if rows["first_year"].notna().any():
        note = (
            f"The record is that of indebted firms' distress in {_span(rows)}, each signal judged "
            "by the threshold known at the time. New distress is that of firms that were not in "
            "distress when they signalled, and the lead is how long their signal had been on."
        )
    columns: dict[str, tuple[str, Format]] = {
        "name": ("Indicator", label),
        "rule": ("Signals when", str),
        "firms_on": (f"Firms that signal in {marts.start_year}", number),
        "share_on": ("Share of firms", percent),
        "recall": ("Distress caught", percent),
        "recall_of_new": ("New distress caught", percent),
        "false_alarms": ("False alarms", percent),
        "lift": ("Risk against the average firm", lambda lift: number(lift, ".1f") + " times"),
        "lead_years": ("Mean lead, years", lambda years: number(years, ".1f")),
    }
    return Table.of("Thresholds applied, and their record out of sample", rows, columns, note=note)


def _sector_thresholds(marts: Marts) -> Table:
    """The applied thresholds by sector, when they differ between sectors."""
    rows = marts(
        f"""
        select distinct sector, {_NAME}, threshold, is_borrowed from warning_signals {_FORMULAS}
        where fiscal_year = ? and threshold is not null
        qualify not bool_and(is_borrowed) over (partition by sector)
        and count(distinct sector) over () > 1
        """,
        marts.start_year,
    )
    table = rows.pivot(index="sector", columns="name", values="threshold")
    columns: dict[str, tuple[str, Format]] = {"sector": ("Sector", label)}
    columns |= {name: (label(name), _threshold) for name in table.columns}
    return Table.of(
        "Thresholds applied, by sector",
        table.reset_index(),
        columns,
        note="A sector with too little distress for its own thresholds takes those of all sectors.",
    )


def _recall_by_share(marts: Marts) -> Chart:
    rows = marts(f"""
        select *, if(rule = 'watchlist', 'watchlist, by PD', formula) as name
        from flag_performance {_FORMULAS}
        where rule != 'threshold' and recall_of_new is not null order by flag_share
    """)
    # Each indicator keeps its colour of the chart of signals, where the joint signal has one too.
    names = sorted({*rows.loc[rows["rule"] == "share", "name"].dropna(), "joint signal"})
    colours = dict(zip(names, PALETTE, strict=False))
    traces = [
        line(
            label(str(name)),
            100 * own["flag_share"],
            own["recall_of_new"],
            marts.colour("observed") if rule == "watchlist" else colours.get(name, GREY),
            width=3.5 if rule == "watchlist" else 1.2,
        )
        for (rule, name), own in rows.groupby(["rule", "name"])
    ]
    return Chart(
        "What each share of firms flagged would catch",
        traces,
        "Firms flagged, %",
        "% of new distress",
        layout=_FROM_ZERO | {"height": 360},
        note="Indicators rank indebted firms, and the watchlist all that are not in default.",
    )


def _against_pds(marts: Marts) -> Table:
    rows = marts(f"""
        select *, {_NAME} from flag_performance {_FORMULAS}
        where rule = 'threshold' order by recall desc, indicator
    """)
    columns = {
        "name": ("Indicator", label),
        "recall": ("Distress caught", percent),
        "pd_recall": ("By PD", percent),
        "recall_of_new": ("New distress caught", percent),
        "pd_recall_of_new": ("By PD", percent),
    }
    note = f"Firms flagged in fiscal {_span(rows)}." if len(rows) else ""
    return Table.of(
        "Signals against flagging as many firms by PD", rows, columns, width=6, note=note
    )


def _rule(direction: float, lowest: float, highest: float) -> str:
    if pd.isna(direction):
        return "All its indicators do"
    ends = " to ".join(dict.fromkeys(map(_threshold, (lowest, highest))))
    side = "Above" if direction > 0 else "Below"
    return f"{side} {ends}" + (", by sector" if lowest != highest else "")


def _threshold(value: float) -> str:
    if abs(value) >= _WORST_CASE:
        return "any value"
    return number(value, ",.0f" if abs(value) >= 100 else ".3g")


def _span(rows: pd.DataFrame) -> str:
    years = (rows["first_year"].min(), rows["last_year"].max())
    return " to ".join(dict.fromkeys(f"{year:.0f}" for year in years))
