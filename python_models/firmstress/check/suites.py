"""Judges a suite in SQL, since Great Expectations takes seconds to import.

It knows the kinds of expectation that the shipped suites use. A test holds the two to one verdict.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from firmstress.check.rehearsal import Rehearsal
from firmstress.intake.tables import literal
from firmstress.warehouse.suites import blaming_the_suite, read_suite

# The model that each suite checks.
MODELS = {
    "staging": {
        "inputs": "input_notices",
        "filings": "stg_filings",
        "statements": "stg_accounts",
        "drift": "stg_drift",
        "sector_map": "files_sector_map",
        "firms": "stg_firms",
        "firm_events": "stg_firm_events",
        "loans": "stg_loan_years",
        "lenders": "stg_lenders",
        "macro": "stg_macro",
        "scenarios": "stg_scenarios",
    },
    "core": {
        "firm_years": "core_firm_years",
        "default_labels": "core_default_labels",
        "annual_macro": "core_annual_macro",
    },
}


class Failure(NamedTuple):
    """A check that fails, and that no waiver covers."""

    name: str
    is_critical: bool
    rows: int
    example: str
    meta: Mapping[str, Any]

    def sentence(self) -> str:
        remedy = f"{self.meta.get('reason', '')} {self.meta.get('remedy', '')}"
        if self.example.startswith("finding "):
            return f"{self.example.removeprefix('finding ')} {remedy}"
        rows = f" on {self.rows:,} row(s) (first: {self.example})" if self.example else ""
        return f"Check {self.name} fails{rows}. {remedy}"


def failures(rehearsal: Rehearsal, table: str, model: str, path: Path) -> Iterator[Failure]:
    suite = read_suite(path)
    meta, checks = suite.get("meta") or {}, suite.get("expectations", [])
    rows = rehearsal.ref(model)
    if (count := len(rows)) == 0 and not any("row_count" in c["type"] for c in checks):
        return
    derived = dict(meta.get("derived", {}))
    kept = [f'"{name}"' for name in rows.columns if name not in derived]
    added = [f'{sql} as "{name}"' for name, sql in derived.items()]
    vintage = f"cast({meta.get('vintage', 'null')} as integer) as _vintage"
    tests = {at: test for at, check in enumerate(checks) if (test := _test(check))}
    with blaming_the_suite(path):
        rows = rows.project(", ".join([*kept, *added, vintage]))
        rows = rows.project(", ".join(["*", *(f"{t} as _fails_{at}" for at, t in tests.items())]))
        tallies = [f"[count(_fails_{at}), count(*) filter (_fails_{at})]" for at in tests]
        by_vintage = rows.aggregate(", ".join(["_vintage", *tallies]), "_vintage").fetchall()

    waivers = rehearsal.ref("files_waivers").select("expectation, vintage, firm_id").fetchall()
    for at, check in enumerate(checks):
        name, kwargs = f"{table}.{check['meta']['name']}", check["kwargs"]
        own = [(year, firm) for expectation, year, firm in waivers if expectation == name]
        is_critical = check.get("severity", "critical") == "critical"
        if check["type"] == "expect_table_row_count_to_be_between":
            if not (own or kwargs.get("min_value", 0) <= count <= kwargs.get("max_value", count)):
                yield Failure(name, is_critical, 0, "", check["meta"])
        elif at in tests:
            counts = {year: found[list(tests).index(at)] for year, *found in by_vintage}
            shown = dict.fromkeys([*meta.get("show", []), *check["meta"].get("show", [])])
            if found := _failing(rows.filter(f"_fails_{at}"), check, counts, own, list(shown)):
                yield Failure(name, is_critical, *found, check["meta"])


def _test(check: Mapping[str, Any]) -> str | None:
    """SQL that is true for a row that fails, and NULL for one that is not checked."""
    kwargs = check["kwargs"]
    columns = [f'"{name}"' for name in kwargs.get("column_list", [kwargs.get("column")])]
    column = columns[0]
    values = ", ".join(map(literal, kwargs.get("value_set", [])))
    limits = [
        f"{column} {side}{'=' * bool(kwargs.get(f'strict_{end}'))} {kwargs[f'{end}_value']}"
        for end, side in (("min", "<"), ("max", ">"))
        if kwargs.get(f"{end}_value") is not None
    ]
    is_any = " or ".join(f"{name} is not null" for name in columns)
    is_repeated = f"if({is_any}, count(*) over (partition by {', '.join(columns)}) > 1, null)"
    tests = {
        "expect_column_values_to_be_null": f"{column} is not null",
        "expect_column_values_to_not_be_null": f"{column} is null",
        "expect_column_values_to_be_in_set": f"{column} not in ({values})",
        "expect_column_values_to_not_be_in_set": f"{column} in ({values})",
        "expect_column_values_to_be_between": " or ".join(limits),
        "expect_column_values_to_be_unique": is_repeated,
        "expect_compound_columns_to_be_unique": is_repeated,
    }
    return None if "row_condition" in kwargs else tests.get(check["type"])


def _failing(
    rows: duckdb.DuckDBPyRelation,
    check: Mapping[str, Any],
    counts: Mapping[int | None, list[int]],
    waivers: list[tuple[int | None, str | None]],
    shown: list[str],
) -> tuple[int, str] | None:
    """The number of failing rows in the vintages past their tolerance, and the first of them."""
    everywhere = sum(checked for checked, _ in counts.values())
    tolerated = {
        year: 1e-9
        + max(
            (1 - check["kwargs"].get("mostly", 1)) * (everywhere if year is None else checked),
            check["meta"].get("tolerated_rows", 0),
        )
        for year, (checked, _) in counts.items()
    }
    if all(failing <= tolerated[year] for year, (_, failing) in counts.items()):
        return None
    firm = "firm_id" if "firm_id" in rows.columns else "null"
    selected = ", ".join([f"_vintage, {firm}", *(f'"{name}"' for name in shown)])
    unwaived: dict[int | None, list[list[Any]]] = {}
    for year, firm_id, *cells in rows.project(selected).order("all").fetchall():
        if not any(y in (None, year) and f in (None, firm_id) for y, f in waivers):
            unwaived.setdefault(year, []).append(cells)
    failed = [
        cells for year, own in unwaived.items() if len(own) > tolerated[year] for cells in own
    ]
    if not failed:
        return None
    cells = [f"{cell:.5g}" if isinstance(cell, float) else cell for cell in failed[0]]
    named = zip(shown, cells, strict=True)
    return len(failed), ", ".join(f"{name} {cell}" for name, cell in named if cell is not None)
