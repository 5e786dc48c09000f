"""The page on all firms: who is at risk, who is on the watchlist, and who cannot be judged."""

from typing import Any

from firmstress.report.blocks import Link, Section, Table, Text, firm_link
from firmstress.report.cautions import reminder
from firmstress.report.firms.shared import at_risk_means, default_means, has_draws
from firmstress.report.firms.standing import Quoted
from firmstress.report.marts import LINKED_FIRM, Marts
from firmstress.report.words import label, number, small_percent

_MOST_NAMED = 10
_COUNTS = """
    select
        count(*) filter (where is_in_default) as in_default,
        count(*) filter (where not is_in_default and why_unjudged is not null) as unjudged,
        count(*) filter (where not is_current) as absent,
        count(*) filter (where is_at_risk_today) as at_risk_today,
        count(*) filter (where is_at_risk_today and not is_simulated) as not_simulated,
        count(*) filter (where is_at_risk_today and is_in_default) as at_risk_in_default,
        count(*) filter (where is_at_risk_stressed) as at_risk_stressed,
        count(*) filter (where is_at_risk_stressed and is_at_risk_today is not true) as pushed,
        count(*) filter (where has_thin_cover) as thin_cover,
        count(*) filter (where has_thin_cover or has_thin_cover_stressed) as ever_thin_cover,
        count(pd) as with_pd,
        count(stressed_pd) as stressed,
        count(*) filter (where is_flagged) as flagged,
        count(*) filter (where is_new) as new,
        count(*) filter (where has_left) as "left"
    from firm_standing
"""


def answer_and_sections(marts: Marts, quoted: Quoted | None) -> tuple[str, list[Section]]:
    counts: dict[Any, int] = marts(_COUNTS).to_dict("records")[0]
    sections = [
        _at_risk(marts, quoted, counts),
        _thin_cover(marts, quoted, counts),
        _watchlist(marts, counts),
        _unjudged(marts, counts),
    ]
    return _answer(marts, quoted, counts), sections


def _answer(marts: Marts, quoted: Quoted | None, counts: dict[str, int]) -> str:
    said = ["No firm has a probability of default (PD)."]
    if counts["with_pd"]:
        said = [
            f"Of the {_firms(counts['with_pd'])} with a probability of default (PD), "
            f"{_are(counts['at_risk_today'])} at risk today."
        ]
    if quoted and counts["stressed"]:
        beside = ""
        if quoted.baseline_firms_at_risk is not None and quoted.scenario != marts.baseline:
            beside = f", against {quoted.baseline_firms_at_risk:,.0f} in the baseline"
        said.append(
            f"Of the {counts['stressed']:,} that are put through the scenarios, "
            f"{_are(counts['at_risk_stressed'])} at risk in {_when(marts, quoted)}{beside}."
        )
    if counts["thin_cover"]:
        said.append(f"Interest cover is thin today for {_firms(counts['thin_cover'])}.")
    if counts["in_default"]:
        said.append(f"Of today's firms, {_are(counts['in_default'])} already in default.")
    if counts["unjudged"]:
        said.append(
            f"Gaps in the accounts leave {_firms(counts['unjudged'])} that cannot be judged, which "
            "does not mean safe."
        )
    return " ".join(said)


def _at_risk(marts: Marts, quoted: Quoted | None, counts: dict[str, int]) -> Section:
    lead = (
        f"{at_risk_means(marts)} The threshold prefers false alarms to missed defaults, so most "
        "firms at risk will not default."
    )
    if counts["at_risk_in_default"]:
        lead += f" Of those at risk today, {_are(counts['at_risk_in_default'])} already in default."
    if counts["not_simulated"] and counts["stressed"]:
        lead += (
            f" The briefing's count for today leaves out {_firms(counts['not_simulated'])} at "
            "risk for which no scenario is run."
        )
    columns: dict[str, Any] = {
        "firm": ("Firm", firm_link),
        "sector": ("Sector", label),
        "financial_debt": ("Debt today", marts.money),
        "pd": ("PD today", small_percent),
    }
    if quoted:
        year = marts.start_year + quoted.horizon
        columns["baseline_pd"] = (f"PD in {year}, {marts.baseline}", small_percent)
        columns["stressed_pd"] = (f"PD in {year}, {quoted.scenario}", small_percent)

    def largest(title: str, group: str, condition: str) -> Table:
        rows = marts(f"""
            select *, {LINKED_FIRM} as firm from firm_standing where {condition}
            order by financial_debt desc nulls first, firm_id limit {_MOST_NAMED}
        """)
        return Table.of(title, rows, columns, note=_the_rest(counts[group], group, "largest"))

    tables = [largest("At risk today, by debt", "at_risk_today", "is_at_risk_today")]
    if quoted:
        title = f"At risk in {_when(marts, quoted)} but not today, by debt"
        condition = "is_at_risk_stressed and is_at_risk_today is not true"
        tables.append(largest(title, "pushed", condition))
    return Section("Firms at risk", f"{lead} {reminder(marts)}".strip(), tables)


def _thin_cover(marts: Marts, quoted: Quoted | None, counts: dict[str, int]) -> Section:
    rows = marts(f"""
        select *, {LINKED_FIRM} as firm from firm_standing
        where has_thin_cover or has_thin_cover_stressed
        order by financial_debt desc nulls first, firm_id limit {_MOST_NAMED}
    """)
    columns: dict[str, Any] = {
        "firm": ("Firm", firm_link),
        "sector": ("Sector", label),
        "financial_debt": ("Debt today", marts.money),
        "interest_cover": ("Cover today", lambda cover: number(cover, ",.2f")),
    }
    title = f"Thin today or in {_when(marts, quoted)}" if quoted else "Thin today"
    if quoted:
        then = f"in {marts.start_year + quoted.horizon}, {quoted.scenario}"
        columns["chance_of_thin_cover"] = (
            (f"Chance of thin cover {then}", lambda chance: number(chance, ".0%"))
            if has_draws(marts)
            else (f"Thin {then}", lambda chance: "Yes" if chance else "No")
        )
    lead = (
        "Interest cover is operating profit over financial costs, and is thin below "
        f"{float(marts.settings['cover_threshold']):g}. It needs no model of default."
    )
    if quoted:
        lead += " Where a firm reports no financial costs, the scenario assumes them."
    if has_draws(marts):
        lead += " In a scenario, a firm is listed if its chance of thin cover is a half or more."
    note = _the_rest(counts["ever_thin_cover"], "ever_thin_cover", "largest")
    table = Table.of(f"{title}, by debt", rows, columns, note=note)
    return Section("Firms with thin cover", lead, [table])


def _watchlist(marts: Marts, counts: dict[str, int]) -> Section:
    share = float(marts.settings["flag_share"])
    lead = (
        f"The watchlist is the {100 * share:g}% of firms with the highest PD, among those not in "
        f"default, which here means {default_means(marts)}. It has {_firms(counts['flagged'])}."
    )
    if counts["new"] or counts["left"]:
        lead += f" Since fiscal {marts.start_year - 1}, {counts['new']:,} came and "
        lead += f"{counts['left']:,} left."
    record = marts(
        "from flag_performance where rule = 'watchlist' and flag_share = ? and recall_of_new >= 0",
        share,
    )
    for row in record.to_dict("records"):
        lead += (
            f" In past years such a list caught {row['recall_of_new']:.0%} of the "
            f"{row['newly_distressed']:,} new cases of distress."
        )
    tables = [
        _changes(marts, "first", "On the watchlist", "flagged"),
        _changes(marts, "new", "New on the watchlist", "new"),
        _changes(marts, "left", "Left the watchlist", "left"),
    ]
    return Section("Watchlist", lead, tables)


def _changes(marts: Marts, status: str, title: str, group: str) -> Table:
    rows = marts(
        f"""
        select {LINKED_FIRM} as firm, reason, count(*) over () as firms from watchlist_changes
        where status = ? order by if(status = 'left', previous_pd, pd) desc, firm_id limit ?
        """,
        status,
        _MOST_NAMED,
    )
    note = _the_rest(next(iter(rows["firms"]), 0), group, "riskiest")
    return Table.of(title, rows, {"firm": ("Firm", firm_link), "reason": ("Why", str)}, note=note)


def _unjudged(marts: Marts, counts: dict[str, int]) -> Section:
    rows = marts(f"""
        select why_unjudged, count(*) as firms, sum(financial_debt) as debt,
            first({LINKED_FIRM} order by financial_debt desc nulls last, firm_id) as largest
        from firm_standing where not is_in_default and why_unjudged is not null
        group by why_unjudged order by firms desc, why_unjudged
    """)
    columns: dict[str, Any] = {
        "why_unjudged": ("Why", label),
        "firms": ("Firms", number),
        "debt": ("Their reported debt", marts.money),
        "largest": ("The largest by debt", firm_link),
    }
    others = f", with the {counts['absent']:,} that have no accounts of that year"
    note: Text = [
        Link("List them", "firms.html?show=unjudged"),
        others if counts["absent"] else "",
        ".",
    ]
    return Section(
        "Firms that cannot be judged",
        "They are kept out of the ranking above. Some have a PD from the accounts that they did "
        "report, and then count among the firms at risk or on the watchlist if it is high enough.",
        [Table.of(f"Firms with accounts of fiscal {marts.start_year}", rows, columns, note=note)],
    )


def _the_rest(firms: int, group: str, which: str) -> Text:
    if firms <= _MOST_NAMED:
        return ""
    link = Link(f"List all {firms:,}", f"firms.html?show={group}")
    return [f"These are the {_MOST_NAMED} {which}. ", link, "."]


def _when(marts: Marts, quoted: Quoted) -> str:
    return f"fiscal {marts.start_year + quoted.horizon} of the {quoted.scenario} scenario"


def _firms(count: int) -> str:
    return f"{count:,} firm{'' if count == 1 else 's'}"


def _are(count: int) -> str:
    return f"{count:,} are" if count > 1 else "1 is" if count else "none is"
