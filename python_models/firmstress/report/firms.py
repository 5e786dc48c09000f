"""The section on single firms: who is on the watchlist, and who came and left."""

import pandas as pd

from firmstress.report.blocks import Section, Table
from firmstress.report.marts import FIRM, Marts
from firmstress.report.words import label, number, percent

_MOST_FIRMS = 5000
_MOST_CHANGES = 10


def watchlist(marts: Marts) -> Section:
    rows = marts(
        f"""
        select *, count(*) over () as firms, {FIRM} as firm,
            nullif(sector, 'unknown') as known_sector,
            case when is_flagged then if(status = 'new', 'new', 'flagged')
                when is_in_default then 'in default' else coalesce(status, '') end as listing
        from watchlist where not is_insolvent
        order by is_flagged desc, pd desc nulls last, signals_on desc nulls last,
            interest_cover nulls last, firm_id
        limit ?
    """,
        _MOST_FIRMS,
    )
    table = Table.of(
        "Firms by PD, flagged ones first",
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
            "listing": ("Watchlist", label),
            "top_drivers": ("What raises its PD", str),
        },
        is_searchable=True,
        note=f"Firms of fiscal {marts.start_year} that are not already insolvent."
        + _where_the_rest_are(rows, "watchlist"),
    )
    changes = [
        _changes(marts, "new", "New on the watchlist"),
        _changes(marts, "left", "Left the watchlist"),
    ]
    return Section("Watchlist", _lead(marts), [*changes, table])


def _lead(marts: Marts) -> str:
    counts = marts("select status from watchlist_changes")["status"].value_counts()
    new, stayed, left, first = (counts.get(name, 0) for name in ("new", "stayed", "left", "first"))
    if counts.empty:
        return "No firm is flagged, since none that is out of default has a PD."
    share = 100 * float(marts.settings["flag_share"])
    default = label(marts.settings["default_definition"])
    lead = (
        f"The watchlist is the {share:g}% of firms with the highest PD, among those not in "
        f"default, which here means {default[0].lower()}{default[1:]}. "
        f"Flagged: {new + stayed + first:,}."
    )
    if new + stayed + left:
        lead += f" New since fiscal {marts.start_year - 1}: {new:,}. Left: {left:,}."
    record = marts(
        "from flag_performance where rule = 'watchlist' and flag_share = ? and recall_of_new >= 0",
        float(marts.settings["flag_share"]),
    )
    for row in record.to_dict("records"):
        lead += (
            f" In past years such a list caught {row['recall_of_new']:.0%} of the "
            f"{row['newly_distressed']:,} new cases of distress."
        )
    return lead


def _changes(marts: Marts, status: str, title: str) -> Table:
    rows = marts(
        f"""
        select {FIRM} as firm, reason, count(*) over () as firms from watchlist_changes
        where status = ? order by if(status = 'left', previous_pd, pd) desc, firm_id limit ?
        """,
        status,
        _MOST_CHANGES,
    )
    columns = {"firm": ("Firm", str), "reason": ("Why", str)}
    return Table.of(title, rows, columns, note=_where_the_rest_are(rows, "watchlist_changes"))


def _where_the_rest_are(rows: pd.DataFrame, mart: str) -> str:
    if rows.empty or rows["firms"][0] == len(rows):
        return ""
    return f" These are the first {len(rows):,} of {rows['firms'][0]:,}. The mart {mart} has all."
