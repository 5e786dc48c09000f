"""The section on the early-warning signals that were applied, and their record out of sample."""

from itertools import cycle

import pandas as pd

from firmstress.report.blocks import GREY, PALETTE, Chart, Format, Section, Table, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    FROM_ZERO,
    INK,
    choice,
    groups,
    has_rows,
    history,
    largest_sectors,
)
from firmstress.report.validation.indicators import FORMULAS, NAME, threshold_text
from firmstress.report.validation.names import MENESES, sector_name, span
from firmstress.report.words import label, number, percent


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "sector_thresholds"):
        return []
    lead = (
        "An indicator signals when it passes the threshold that best foretold distress in its "
        "sector."
    )
    joint = marts("select distinct formula from sector_thresholds where in_joint_signal order by 1")
    if len(joint):
        members = ", ".join(joint["formula"]).replace("_", " ")
        lead += f" The joint signal needs all of these on: {members}."
    names = marts("select distinct formula from sector_thresholds order by 1")["formula"]
    colours = dict(zip(["joint signal", *names], cycle(PALETTE), strict=False))
    blocks: list[Chart | Table] = [
        _applied_thresholds(marts),
        _recall_by_share(marts, colours),
        _against_pds(marts),
        _signals(marts, colours),
        _hit_rates(marts, colours),
        _sector_thresholds(marts),
    ]
    return [Section("The signals, out of sample", lead, blocks)]


def _signals(marts: Marts, colours: dict[str, str]) -> Chart:
    shares = marts(f"""
        with shares as (
            select indicator, fiscal_year, avg(is_signal::int) as share
            from warning_signals where is_signal is not null group by all
        )
        select {NAME}, fiscal_year, share from shares {FORMULAS} order by all
    """)
    traces = [
        line(label(name), own["fiscal_year"], own["share"], colours.get(name, GREY))
        for name, own in groups(shares, "name")
    ]
    note = "Thresholds are set anew each year, so these shares are no measure of the year's risk."
    return history(
        "Firms with a signal", traces, "Fiscal year", "% of firms", note, height=380, **FROM_ZERO
    )


def _hit_rates(marts: Marts, colours: dict[str, str]) -> Chart:
    rows = marts(f"""
        select sector, {NAME}, year, hit_rate, never_signal_hit_rate
        from signal_performance join {largest_sectors("signal_performance")} using (sector)
        {FORMULAS} order by place, name, year
    """)
    views = []
    for sector, own in groups(rows, "sector"):
        never = own.groupby("year")["never_signal_hit_rate"].mean()
        traces = [
            line(label(name), part["year"], part["hit_rate"], colours.get(name, GREY), width=1.4)
            for name, part in groups(own, "name")
        ] + [line("Never signalling", never.index, never, INK, dash="dot")]
        views.append(
            history(
                sector_name(sector),
                traces,
                "Year of the outcome",
                "Hit rate, % of firms",
                height=340,
            )
        )
    note = (
        "A hit is a signal before distress, or none before a sound year. Where distress is rare, "
        f"even a useful signal scores below never signalling. As Figures 4 and 5 of {MENESES}."
    )
    return choice("How often the signals were right", "Sector", views, note)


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
        select *, {NAME} from applied left join record using (indicator) {FORMULAS}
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
        with applied as (
            select distinct sector, indicator, threshold, is_borrowed from warning_signals
            where fiscal_year = ? and threshold is not null
        )
        select sector, {NAME}, threshold from applied {FORMULAS}
        qualify not bool_and(is_borrowed) over (partition by sector)
        and count(distinct sector) over () > 1
        """,
        marts.start_year,
    )
    table = rows.pivot(index="sector", columns="name", values="threshold")
    columns: dict[str, tuple[str, Format]] = {"sector": ("Sector", label)}
    columns |= {name: (label(name), threshold_text) for name in table.columns}
    return Table.of(
        "Thresholds applied, by sector",
        table.reset_index(),
        columns,
        note="A sector with too little distress for its own thresholds takes those of all sectors.",
    )


def _recall_by_share(marts: Marts, colours: dict[str, str]) -> Chart:
    rows = marts(f"""
        select *, if(rule = 'watchlist', 'watchlist, by PD', formula) as name
        from flag_performance {FORMULAS}
        where rule != 'threshold' and recall_of_new is not null order by flag_share
    """)
    traces = [
        line(
            label(str(name)),
            100 * own["flag_share"],
            own["recall_of_new"],
            INK if rule == "watchlist" else colours.get(str(name), GREY),
            width=3.5 if rule == "watchlist" else 1.2,
        )
        for (rule, name), own in rows.groupby(["rule", "name"])
    ]
    return Chart(
        "What each share of firms flagged would catch",
        traces,
        "Firms flagged, %",
        "% of new distress",
        layout=FROM_ZERO | {"height": 360},
        note="The higher a line, the more it catches for the same effort. Indicators rank indebted "
        "firms, and the watchlist all that are not in default.",
    )


def _against_pds(marts: Marts) -> Table:
    rows = marts(f"""
        select *, {NAME} from flag_performance {FORMULAS}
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
    ends = " to ".join(dict.fromkeys(map(threshold_text, (lowest, highest))))
    side = "Above" if direction > 0 else "Below"
    return f"{side} {ends}" + (", by sector" if lowest != highest else "")


def _span(rows: pd.DataFrame) -> str:
    return span(rows["first_year"].min(), rows["last_year"].max())
