"""Finds the rows of totals and subtotals that a spreadsheet leaves among its records.

A word is not enough, since firms are named Total too. The row must also add up, or lack a key.
"""

from collections.abc import Collection
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from firmstress.intake.layouts import Layout
from firmstress.intake.notices import Log
from firmstress.intake.tables import listed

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
# Rounded figures add up only nearly.
_TOLERANCE = 0.002


def total_rows(
    rows: DuckDBPyRelation, input_name: str, layout: Layout, where: str, log: Log
) -> set[int]:
    """The `source_row` of each total among a table's typed rows."""
    found = _labelled(rows, input_name, layout)
    totals = {row for row, _, is_sure, _ in found if is_sure}
    unsure = {row: label for row, label, is_sure, is_firm in found if not (is_sure or is_firm)}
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
    largest = []
    for each in np.unique(periods[np.isin(numbers, list(unsure))]):
        own = slice(np.searchsorted(periods, each), np.searchsorted(periods, each, side="right"))
        totals |= _adding_up(
            numbers[own], values[own], np.asarray(table["sector"])[own], totals, unsure
        )
        kept = ~np.isin(numbers[own], list(totals))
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
    words = f"{_TOTAL}|{_AVERAGE}" + f"|{_GROUP}" * (input_name != "lenders")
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
    return rows.filter(f"regexp_matches({joined}, '{_word(words)}')").project(columns).fetchall()


def _word(words: str) -> str:
    return rf"(?i)(^|\PL)({words})(\PL|$)"


def _adding_up(
    numbers: NDArray[np.int64],
    values: NDArray[np.float64],
    sectors: NDArray[np.uint64],
    totals: Collection[int],
    unsure: Collection[int],
) -> set[int]:
    """Those `unsure` rows that are the sum of their sector, or of the rows up to another label."""
    is_total = np.isin(numbers, list(totals))
    is_labelled = is_total | np.isin(numbers, list(unsure))
    edges = np.array([-1, *np.flatnonzero(is_labelled), len(numbers)])

    def is_sum(at: int, is_counted: NDArray[np.bool_]) -> bool:
        is_counted = is_counted & (np.arange(len(numbers)) != at)
        parts = np.column_stack([values, np.ones(len(numbers))]) * is_counted[:, None]
        running = np.vstack([np.zeros(parts.shape[1]), parts.cumsum(axis=0)])
        runs = np.abs(running[np.clip(edges, 0, None)] - running[at])
        sums = np.vstack([runs, running[-1], parts[sectors == sectors[at]].sum(axis=0)])
        is_close = np.abs(sums[:, :-1] - np.abs(values[at])) <= _TOLERANCE * np.abs(values[at])
        # One amount of one row may be equal by chance.
        is_proof = sums[:, -1] * np.count_nonzero(values[at]) >= 2
        return bool((is_close.all(axis=1) & is_proof).any())

    # A labelled row may be a firm, so sums are tried with and without those still in doubt.
    for at in np.flatnonzero(is_labelled & ~is_total).tolist():
        is_total[at] = is_sum(at, ~is_labelled)
    for at in np.flatnonzero(is_labelled & ~is_total).tolist():
        is_total[at] = is_sum(at, ~is_total)
    return set(numbers[is_total].tolist())
