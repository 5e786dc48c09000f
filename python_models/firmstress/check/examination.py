"""Reads the inputs, and gathers everything that a build would say about them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from duckdb import DuckDBPyConnection

from firmstress.check import outlook, suites
from firmstress.check.proposal import Proposal, propose
from firmstress.check.rehearsal import Rehearsal
from firmstress.intake import Log, Origin, Reader, find_files, match_headers
from firmstress.intake.denominations import Denomination
from firmstress.intake.layouts import FILES
from firmstress.intake.manifest import Matched, file_list
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.suites import check_waivers, suite_paths

# Later models that stop a build on the user's own small tables, by that table.
_JUDGING = {"indicators": "warning_definitions", "rating_scale": "annual_pd_grades"}
_OF_STATEMENTS = ("filings", "statements", "drift")


@dataclass
class Examination:
    """What was understood, what is wrong, and what a build would give."""

    files: list[Origin]
    tables: list[Matched]
    proposals: list[Proposal]
    # A build refuses the inputs if there are any.
    problems: list[str]
    denomination: Denomination = field(default_factory=Denomination)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failures: list[suites.Failure] = field(default_factory=list)
    sizes: list[outlook.Size] = field(default_factory=list)
    results: list[outlook.Result] = field(default_factory=list)


def examine(session: DuckDBPyConnection, settings: Settings) -> Examination:
    """Examine the `data` folder, and leave the models that this needs in an empty `session`."""
    log = Log()
    files = find_files(session, Path(str(settings.data)), settings)
    tables = match_headers(session, files, settings, log)
    found = Examination(files, tables, propose(tables), log.problems)

    rehearsal = Rehearsal(session)
    rehearsal.put("settings", settings.to_table())
    listing = file_list(session, files, tables, log)
    rehearsal.put("source_files", listing)
    copies = {row["source_file"] for row in listing.to_pylist() if row["copy_of"]}
    originals = [
        f for f in sorted(files, key=lambda f: f.source_file) if f.source_file not in copies
    ]
    refused, found.denomination = _read(rehearsal, session, originals, settings, log)
    with _noting(log):
        _judge(rehearsal, found, settings, refused, log)
    return found


@contextmanager
def _noting(log: Log) -> Iterator[None]:
    try:
        yield
    except UserError as problem:
        log.refuse(problem)


def _read(
    rehearsal: Rehearsal,
    session: DuckDBPyConnection,
    files: list[Origin],
    settings: Settings,
    log: Log,
) -> tuple[set[str], Denomination]:
    """Read each input. Return those that are refused and left empty, and what statements are in."""
    own, refused = Log(), set()
    reader, nothing = Reader(session, files, settings, own), Reader(session, [], settings, Log())
    for name in FILES:
        own.problems.clear()
        rows = reader.with_notices(name)
        paths = [str(origin) for origin in files if origin.input_name == name]
        if own.problems or any(path in each for path in paths for each in log.problems):
            refused.add(name)
            rows = nothing.with_notices(name)
        log.refuse("\n".join(own.problems))
        rehearsal.put(f"files_{name}", rows)
    return refused, reader.denominations.get("statements", Denomination())


def _judge(
    rehearsal: Rehearsal, found: Examination, settings: Settings, refused: set[str], log: Log
) -> None:
    if any(origin.input_name == "waivers" for origin in found.files):
        with _noting(log):
            waivers = rehearsal.ref("files_waivers").to_arrow_table().to_pylist()
            check_waivers(waivers, settings)
    skipped = _OF_STATEMENTS if "statements" in refused else ()
    _run_suites(rehearsal, found, settings, "staging", skipped, log)
    notices = rehearsal.ref("input_notices").order("topic, finding").fetchall()
    failed = {each.name for each in found.failures}
    found.notes = [finding for level, _, finding in notices if level == "note"]
    found.warnings = [
        finding
        for level, topic, finding in notices
        if level == "warning" and f"inputs.{topic}" in failed
    ]
    if skipped:
        return
    found.sizes = outlook.sizes(rehearsal)
    if log.problems:
        return

    _run_suites(rehearsal, found, settings, "core", (), log)
    if settings.frozen_models is None:
        # Python models that have nothing to do would still import their estimators.
        rehearsal.put("pd_frozen", rehearsal.sql("select '' as definition, 0 as last_year limit 0"))
    for origin in found.files:
        with _noting(log):
            if origin.input_name in _JUDGING:
                rehearsal.ref(_JUDGING[origin.input_name])
    with _noting(log):
        _judge_scenarios(
            rehearsal, settings, any(f.input_name == "coefficients" for f in found.files)
        )
    found.results = outlook.results(rehearsal, settings)


def _judge_scenarios(rehearsal: Rehearsal, settings: Settings, has_coefficients: bool) -> None:
    if not settings.commodity_scenarios:
        empty = "select *, '' as problem from {{ ref('stg_scenarios') }} limit 0"
        rehearsal.put("scenario_generated_values", rehearsal.sql(empty))
    rehearsal.ref("scenario_given_list")
    if has_coefficients:
        from firmstress.scenario.regressions import SCHEMA
        from firmstress.scenario.supplied import with_supplied

        supplied, firms = (rehearsal.ref(n).df() for n in ("files_coefficients", "core_population"))
        with_supplied(SCHEMA.empty_table(), supplied, firms, settings.winsor_share)


def _run_suites(
    rehearsal: Rehearsal,
    found: Examination,
    settings: Settings,
    layer: str,
    skipped: tuple[str, ...],
    log: Log,
) -> None:
    for table, path in suite_paths(layer, settings).items():
        if table in skipped:
            continue
        with _noting(log):
            for each in suites.failures(rehearsal, table, suites.MODELS[layer][table], path):
                # Without statements, every firm is unknown.
                if not (skipped and each.name.endswith("firm_is_known")):
                    found.failures.append(each)
                if each.is_critical:
                    log.refuse(each.sentence())
