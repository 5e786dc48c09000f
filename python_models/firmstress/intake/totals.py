"""Finds the rows of totals and subtotals that a spreadsheet leaves among its records.

A word is not enough, since firms are named Total too. The row must also add up, or lack a key.
"""

from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from firmstress.intake.layouts import Layout
from firmstress.intake.notices import Log
from firmstress.intake.tables import is_true_of_any, listed

_TOTAL = (
    r"(sub[ -]?|sous[ -]|grand? )?total(s|es|e)?|totaux|totais|sum|suma|soma|somme"
    r"|(gesamt|zwischen)?summe|(ins)?gesamt|итого|всего"
)
_ONLY_A_TOTAL = (
    r"(total(s|es)?|totaux|insgesamt|gesamtsumme|итого)( general| geral| général)?:?"
    r"|(sub-?|grand )total\b.*"
)
_AVERAGE = "average|mean|median|promedio|média|moyenne|durchschnitt"
_GROUP = "all|todas|todos|alle|ensemble|portfolio|overall|combined|aggregate|sector|system"
_LEGAL_FORM = r".*\PL(s\.?[ae]\.?s?|plc|ltd|ltda|limited|inc|corp|co|llc|gmbh|ag|nv|bv|spa)\.?"
_LABELLED = ("firm_id", "name", "lender_id", "loan_id", "sector", "quarter", "month")
# The period within which rows add up, and the amounts that are compared.
_SUMS = {
    "statements": ("coalesce(fiscal_year, year(period_end))", "total_assets", "total_liabilities"),
    "loans": ("as_of - date '1970-01-01'", "exposure"),
    "lenders": ("0", "capital", "provisions"),
}
# A total may span this many other labels, such as those of its subtotals.
_REACH = 30


def total_rows(
    rows: DuckDBPyRelation, input_name: str, layout: Layout, where: str, log: Log
) -> set[int]:
    """The `source_row` of each total among a table's typed rows."""
    found = _labelled(rows, input_name, layout)
    totals = {row for row, _, is_sure, _ in found if is_sure}
    unsure = {row: label for row, label, is_sure, is_firm in found if not (is_sure or is_firm)}
    if input_name == "scenarios":
        # A scenario that is really called Total starts in the first year.
        named = rows.filter(f"regexp_full_match(scenario, '(?i){_ONLY_A_TOTAL}')")
        horizons = dict(named.select("source_row, horizon").fetchall())
        totals |= set() if 1 in horizons.values() else set(horizons)
    if not unsure or input_name not in _SUMS:
        return totals

    period, *amounts = _SUMS[input_name]
    sector = "hash(lower(sector))" if input_name == "statements" else "0"
    columns = ", ".join(f"coalesce({name}, 0) as {name}" for name in amounts)
    # The lender "all" is the system's own row.
    rows = rows.filter("lender_id != 'all'") if input_name == "lenders" else rows
    table = (
        rows.project(f"coalesce({period}, -1) as period, source_row, {sector} as sector, {columns}")
        .order("period, source_row")
        .fetchnumpy()
    )
    values = np.column_stack([table[name] for name in amounts])
    numbers, periods = np.asarray(table["source_row"]), np.asarray(table["period"])
    sure, saying_total = list(totals), [row for row, label in unsure.items() if label]
    largest = []
    for each in np.unique(periods[np.isin(numbers, list(unsure))]):
        own = slice(np.searchsorted(periods, each), np.searchsorted(periods, each, side="right"))
        marks = (np.isin(numbers[own], some) for some in (sure, list(unsure), saying_total))
        kept = ~_adding_up(values[own], np.asarray(table["sector"])[own], *marks)
        totals |= set(numbers[own][~kept].tolist())
        if kept.sum() > 2:
            largest.append(int(numbers[own][kept][values[own][kept, 0].argmax()]))
    for row in [row for row in largest if unsure.get(row) and row not in totals][:1]:
        log.warn(
            "rows",
            f"{where}, row {row}: {unsure[row]!r} is the largest and may be a total, but is not "
            "the sum of other rows, so it counts. If it is a total, remove it.",
        )
    return totals


def _labelled(rows: DuckDBPyRelation, input_name: str, layout: Layout) -> list[tuple[Any, ...]]:
    """The rows with a word for a group: each one's number, label, `is_sure` and `is_firm`."""
    texts = [name for name in _LABELLED if name in layout.columns and input_name != "scenarios"]
    keys = listed(name for name in texts if name not in ("name", "sector"))
    # A label may also stand where a date or a year should.
    texts.append("regexp_extract(unreadable, ': ''(.*)'' is not a (date|year|whole n)', 1)")
    lacks_a_key = " or ".join(
        "(" + " and ".join(f'"{name}" is null' for name in names) + ")"
        for names in layout.required
        if names[0] not in ("days_past_due", "event", "price")
    )
    groups = _AVERAGE + f"|{_GROUP}" * (input_name != "lenders")
    words = f"{_TOTAL}|{groups}"
    labels, joined = listed(texts), f"concat_ws(' ', {', '.join(texts)})"
    columns = f"""
        source_row,
        list_filter({labels}, lambda text: regexp_matches(text, '{_word(_TOTAL)}'))[1] as label,
        list_bool_or(list_transform(cast({keys} as varchar[]), lambda text:
            regexp_full_match(text, '(?i){_ONLY_A_TOTAL}')
        )) or (({lacks_a_key}) and (
            label is not null or regexp_full_match(trim({joined}), '(?i){words}')
        )) as is_sure,
        list_bool_or(list_transform({labels}, lambda text:
            regexp_full_match(text, '(?i){_LEGAL_FORM}')
        )) as is_firm
    """
    pattern = rf"'{_word(_TOTAL)}|^({groups})(\PL|$)'"
    has_word = f"regexp_matches({joined}, {pattern})"
    if not any(is_true_of_any(rows, t, f"regexp_matches(cell, {pattern})") for t in texts[:-1]):
        has_word = f"if(unreadable is null, false, {has_word})"
    # A subtotal may have no label at all.
    is_nameless = f"{layout.required[0][0]} is null" if input_name in _SUMS else "false"
    return rows.filter(f"{has_word} or {is_nameless}").project(columns).fetchall()


def _word(words: str) -> str:
    return rf"(?i)(^|\PL)({words})(\PL|$)"


def _adding_up(
    values: NDArray[np.float64],
    sectors: NDArray[np.uint64],
    is_total: NDArray[np.bool_],
    is_unsure: NDArray[np.bool_],
    says_total: NDArray[np.bool_],
) -> NDArray[np.bool_]:
    """Add to the totals each unsure row that sums its sector, all, or the rows up to a label."""
    edges = np.flatnonzero(is_total | is_unsure)
    sectors = np.unique(sectors, return_inverse=True)[1].astype(np.uint64)
    is_total = is_total.copy()
    # A labelled row may be a firm, so sums are tried without and then with those still in doubt.
    for counts_unsure in (False, True):
        is_counted = ~is_total & (counts_unsure | ~is_unsure)
        parts = np.column_stack([values, np.ones(len(values))]) * is_counted[:, None]
        running = np.vstack([np.zeros(parts.shape[1]), parts.cumsum(axis=0)])
        by_sector = np.zeros((int(sectors.max()) + 1, parts.shape[1]))
        np.add.at(by_sector, sectors, parts)
        for at in np.flatnonzero(is_unsure & ~is_total).tolist():
            place = int(np.searchsorted(edges, at))
            starts = [0, *edges[max(place - _REACH, 0) : place]]
            ends = [*edges[place + 1 : place + 1 + _REACH], len(values)]
            wholes = np.vstack([running[-1], by_sector[sectors[at]]]) - parts[at]
            sums = np.vstack(
                [running[at] - running[starts], running[ends] - running[at + 1], wholes]
            )
            # Rounded figures add up only nearly, but a single amount may be near by chance.
            has_two = np.count_nonzero(values[at]) > 1
            tolerance = (2e-3 if has_two else 1e-6) * np.abs(values[at])
            is_close = (np.abs(sums[:, :-1] - values[at]) <= tolerance).all(axis=1)
            fewest = 1 if has_two and says_total[at] else 2
            is_total[at] = values[at].any() and (is_close & (sums[:, -1] >= fewest)).any()
    return is_total
