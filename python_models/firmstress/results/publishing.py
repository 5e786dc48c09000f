"""Publishes the marts, models and reports, if they are all of one run that passed its checks."""

import json
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from xlsxwriter.exceptions import FileCreateError

from firmstress.quality.reports import Findings, render_reports
from firmstress.report.marts import Marts
from firmstress.results.models import model_files, part_files
from firmstress.results.tables import Mart, TableWriter
from firmstress.results.workbook import write_workbook
from firmstress.run.request import Request
from firmstress.warehouse import second_process
from firmstress.warehouse.drafts import listed_drafts
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.folders import claim, keep_demo_from_real_results
from firmstress.warehouse.manifests import DATABASE, QUALITY, REPORT, WORKBOOK
from firmstress.warehouse.memory import empty_duckdb
from firmstress.warehouse.publication import Publication, try_to_settle
from firmstress.warehouse.settings import Settings

_REPORTING = "firmstress.report.page:report_and_summarise"
_CANNOT_WRITE = (
    OSError,
    FileCreateError,
    duckdb.IOException,
    duckdb.TransactionException,
    duckdb.FatalException,
)


@dataclass(frozen=True)
class Results:
    """The tables of the warehouse that say what to publish."""

    marts: DuckDBPyRelation
    models: DuckDBPyRelation
    findings: Findings
    # Tables with a column `saved_part`.
    parts: Sequence[DuckDBPyRelation] = ()


def publish(session: DuckDBPyConnection, results: Results, request: Request) -> pa.Table:
    """Publish the results, and return a row with the build's summary.

    Every guard is here, where no selection of models can leave it out.
    """
    settings, out = request.settings, Path(request.settings.out)
    claim(out)
    keep_demo_from_real_results(settings)
    _refuse_failed_checks(results.findings.checks)
    request.refuse_a_mix()
    try:
        publication = Publication(out)
        summary = _stage(publication, session, results, request)
        # Frozen models may have been read from the very folder of models.
        keeps_models = settings.frozen_models is not None
        publication.commit(request.inputs, settings.keep_previous, listed_drafts(out), keeps_models)
    except _CANNOT_WRITE as failure:
        raise UserError(
            f"Cannot publish to {out}: {failure}. Free some space, close that file, or choose "
            f"another --out.{try_to_settle(out)}"
        ) from None
    except BaseException:
        try_to_settle(out)
        raise
    return pa.table({"summary": [summary + try_to_settle(out)]})


def _refuse_failed_checks(checks: DuckDBPyRelation) -> None:
    failed = checks.filter("severity = 'critical' and not passed and not is_waived")
    for (name,) in failed.select("expectation").order("expectation").limit(1).fetchall():
        raise UserError(
            f"The critical check {name} failed when it last ran. Correct or waive what the "
            "quality reports list. Run a whole build then."
        )


def _stage(
    publication: Publication, session: DuckDBPyConnection, results: Results, request: Request
) -> str:
    """Write every file of the new set, and return its summary."""
    rows = results.marts.select("mart", "relation_name", "description", "columns").fetchall()
    marts = [Mart(name, at, text, json.loads(columns)) for name, at, text, columns in rows]
    for mart in marts:
        publication.stage(f"marts/{mart.file}")
    settings = request.settings
    out, staged = Path(settings.out), publication.stage(DATABASE).parent
    tables = TableWriter(marts, out / "marts", staged, settings)
    # Later layers add their checks to that table after it was built.
    tables.write_files(session, request.builds | {"quality_checks": ""})
    # The published database has a cache of its own.
    empty_duckdb(session)
    reports = publication.stage(REPORT).parent
    with ThreadPoolExecutor(2) as beside:
        reported = beside.submit(second_process.call, _REPORTING, staged, reports, out)
        small = beside.submit(_stage_small_files, publication, results, staged, settings)
        tables.write_database()
    small.result()
    report, summary = reported.result()
    for name in report:
        publication.stage(f"reports/{name}")
    return str(summary)


def _stage_small_files(
    publication: Publication, results: Results, marts: Path, settings: Settings
) -> None:
    """Write the quality reports, the models and the workbook."""
    pages = render_reports(results.findings, settings)
    files = {f"{QUALITY}/{name}": each for name, each in pages.items()}
    with closing(Marts(marts)) as published:
        if settings.frozen_models is None:
            files |= model_files(results.models, published("from model_performance"))
            files |= part_files(results.parts)
        for name, content in files.items():
            publication.stage(name).write_bytes(content)
        if settings.workbook:
            write_workbook(published, publication.stage(WORKBOOK))
