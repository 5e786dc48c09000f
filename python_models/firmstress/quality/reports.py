"""Writes a self-contained HTML report, and a CSV file of rejected rows, for each vintage."""

import base64
import csv
import io
import json
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress import __version__
from firmstress.warehouse.drafts import write_drafts
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

Row = dict[str, Any]

_MOST_ROWS_SHOWN = 25
_REJECTED_FIRST = (
    "source_file",
    "source_row",
    "firm_id",
    "fiscal_year",
    "reason",
    "detail",
    "remedy",
)


@dataclass(frozen=True)
class Findings:
    """The marts that the reports read."""

    checks: DuckDBPyRelation
    counts: DuckDBPyRelation
    filings: DuckDBPyRelation
    restatements: DuckDBPyRelation
    drift: DuckDBPyRelation


def write_reports(findings: Findings, settings: Settings) -> pa.Table:
    """Write the pages of a run that has not been published yet, and return a row for each."""
    out = Path(settings.out)
    try:
        return pa.table({"path": write_drafts(out, render_reports(findings, settings))})
    except OSError as failure:
        raise UserError(
            f"Cannot write the quality reports to {out}: {failure}. Free some space, close that "
            "file, or choose another --out."
        ) from None


def render_reports(findings: Findings, settings: Settings) -> dict[str, bytes]:
    """Each vintage's page, and its rejected rows if it has any, by file name."""
    checks = _by_vintage(findings.checks.order("severity, expectation, vintage"))
    counts = {vintage: rows[0] for vintage, rows in _by_vintage(findings.counts).items()}
    rejected = _by_vintage(
        findings.filings.filter("status = 'quarantined'").order("source_file, source_row")
    )
    superseded = _by_vintage(
        findings.filings.filter("status = 'superseded'")
        .aggregate("vintage, reason, count(*) as rows")
        .order("reason")
    )
    restatements = _by_vintage(_largest(findings.restatements))
    drift = _by_vintage(findings.drift.order("kind, measure"))

    every_check = [check for rows in checks.values() for check in rows]
    failed = [check for check in every_check if not check["passed"]]
    is_general = [c["vintage"] is None or c["vintage"] not in counts for c in failed]
    template = _environment().get_template("vintage.html")
    shared = {
        "general_failures": [c for c, general in zip(failed, is_general, strict=True) if general],
        "layers": {check["layer"] for check in every_check},
        "stopped_by": [c for c in failed if c["severity"] == "critical" and not c["is_waived"]],
        "is_synthetic": any(check["is_synthetic"] for check in every_check),
        "settings": settings,
        "version": __version__,
        "most_rows": _MOST_ROWS_SHOWN,
    }
    remedies = {check["expectation"]: check["remedy"] for check in every_check}

    files = {}
    # Without any filings there is still a failure to report.
    for vintage in counts or [None]:
        name = str(vintage or "unknown")
        rows = [
            row | {"remedy": remedies.get(f"filings.{row['reason']}")} for row in rejected[vintage]
        ]
        table = rejected_csv(rows)
        if rows:
            files[f"{name}-rejected.csv"] = table
        files[f"{name}.html"] = template.render(
            shared,
            vintage=vintage,
            name=name,
            counts=counts.get(vintage),
            checks=checks[vintage] if vintage else [],
            rejected=rows,
            rejected_csv=base64.b64encode(table).decode(),
            superseded=superseded[vintage],
            restatements=restatements[vintage],
            drift=drift[vintage],
        ).encode()
    return files


def rejected_csv(rows: list[Row]) -> bytes:
    """The rejected rows as a CSV file that is safe to open in Excel.

    It has the mark that tells Excel it is UTF-8, and no cell that Excel would run as a formula.
    """
    internal = {"vintage", "status", *_REJECTED_FIRST}
    reported = [
        n
        for n in (rows[0] if rows else ())
        if n not in internal and any(r[n] is not None and r[n] is not False for r in rows)
    ]
    columns = [*_REJECTED_FIRST, *reported]
    text = io.StringIO()
    csv.writer(text).writerows([columns, *([_inert(row[n]) for n in columns] for row in rows)])
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: Any) -> Any:
    is_formula = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
    return f"'{cell}" if is_formula else cell


def _largest(restatements: DuckDBPyRelation) -> DuckDBPyRelation:
    return (
        restatements.project(
            """*, fiscal_year as vintage,
            count(*) over (partition by fiscal_year) as all_lines,
            count(distinct firm_id) over (partition by fiscal_year) as all_firms,
            row_number() over (
                partition by fiscal_year
                order by abs(change_to_assets) desc, firm_id, account, source_file, source_row
            ) as place"""
        )
        .filter(f"place <= {_MOST_ROWS_SHOWN}")
        .order("place")
    )


def _by_vintage(relation: DuckDBPyRelation) -> defaultdict[int | None, list[Row]]:
    grouped = defaultdict(list)
    for row in relation.to_arrow_table().to_pylist():
        grouped[row["vintage"]].append(row)
    return grouped


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("firmstress.quality"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters["from_json"] = json.loads
    environment.filters["number"] = _number
    environment.filters["words"] = lambda name: name.replace("_", " ")
    return environment


def _number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 or value == int(value) else f"{value:.3g}"
