"""Reads all downloads of macro data into one table, and says what it took from each."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake.column_map import applies, headers_for
from firmstress.intake.headers import Instruction
from firmstress.intake.macro_downloads.countries import Choice
from firmstress.intake.macro_downloads.describing import (
    HOW_OFTEN,
    Download,
    gives_nothing,
    understood,
)
from firmstress.intake.macro_downloads.finding import HISTORY, SCENARIOS, input_names
from firmstress.intake.macro_downloads.layouts import PUBLISHERS, header_of
from firmstress.intake.macro_downloads.meanings import Use, about, is_rate_of_change, uses_of
from firmstress.intake.macro_downloads.series import AGAIN, Splitter, whole_months
from firmstress.intake.macro_downloads.sheets import DAMAGE, sheets_in
from firmstress.intake.notices import Log
from firmstress.intake.opening import Origin, input_tables
from firmstress.intake.reading import Reader, listed_origins
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import match_key
from firmstress.warehouse.settings import Settings

_SCHEMA = pa.schema(
    {
        "publisher": pa.string(),
        "series": pa.string(),
        "scenario_name": pa.string(),
        "variable": pa.string(),
        "format": pa.string(),
        "measure": pa.string(),
        "is_annualised": pa.bool_(),
        "is_foreign": pa.bool_(),
        # The lower, the sooner it is used.
        "standing": pa.int32(),
        "edition": pa.date32(),
        "periods_per_year": pa.int32(),
        "day": pa.date32(),
        "is_forecast": pa.bool_(),
        "value": pa.float64(),
        "source_file": pa.string(),
        "source_row": pa.int64(),
    }
)
_US = ("United States", "USA")


def read_downloads(
    session: DuckDBPyConnection, source_files: DuckDBPyRelation, settings: DuckDBPyRelation
) -> pa.Table:
    """Read a row per series and date, given the `source_files` and `settings` models."""
    origins, checked, log = listed_origins(source_files), Settings.from_relation(settings), Log()
    instructions = Reader(session, origins, checked, Log()).instructions()
    downloads = Downloads(session, origins, instructions, checked, log)
    log.stop_on_problems()
    return pa.Table.from_pylist(downloads.rows, _SCHEMA)


def refuse_unread(rows: pa.Table, history: DuckDBPyRelation) -> None:
    """Stop if `rows` has history that the model `downloaded_series` lacks.

    A setting can ask for a further series, but the `scenarios` selector reads no history again.
    """
    keys = ["source_file", "series", "variable"]
    wanted = rows.filter(rows["scenario_name"].is_null()).group_by(keys).aggregate([])
    read = set(history.select(*keys).distinct().fetchall())
    if unread := {tuple(row[key] for key in keys) for row in wanted.to_pylist()} - read:
        file, series, _ = min(unread)
        raise UserError(
            f"A setting names the series {series} of {file}, which the last whole build did not "
            "read. Run a whole build, with no selector."
        )


class Downloads:
    """Reads the downloads among `origins`, and tells `log` what it took and what it refuses."""

    def __init__(
        self,
        session: DuckDBPyConnection,
        origins: Sequence[Origin],
        instructions: Sequence[Instruction],
        settings: Settings,
        log: Log,
    ) -> None:
        self._settings, self._log = settings, log
        self.origins = [each for each in origins if each.input_name in (HISTORY, SCENARIOS)]
        self.rows: list[dict[str, Any]] = []
        # The rows of the column map that name something in a download.
        self.followed: set[Instruction] = set()
        if not self.origins:
            return
        own = [each for each in origins if each.input_name == "macro"]
        self._instructions = _not_about(session, own, instructions, settings)
        files = [file for origin in self.origins if (file := self._open(origin))]
        countries = {
            file.origin.source_file: {use.country for use, _ in file.uses if use.country}
            for file in files
            if file.origin.input_name == HISTORY
        }
        self._choice = Choice(countries, settings)
        if (question := self._choice.open_question()) and own:
            log.warn("files", f"Beside your own macro, no country's download is used. {question}")
        elif question:
            log.refuse(question)
        elif own and self._choice.is_inferred:
            log.warn(
                "files",
                f"The downloads are of {self._choice.name}, and are used beside your own macro. "
                "Set 'macro_country' to confirm that it is of that country, or to its true one.",
            )
        for file in files:
            try:
                self._take(file, countries.get(file.origin.source_file, set()))
            except UserError as problem:
                log.refuse(problem)

    def _open(self, origin: Origin) -> Download | None:
        told = [e for e in self._instructions if applies(e, origin._replace(input_name="macro"))]
        try:
            return self._split(origin, told)
        except DAMAGE as cause:
            self._log.refuse(f"{origin} is cut short or damaged ({cause}). {AGAIN}")
        except UserError as problem:
            self._log.refuse(problem)
        self.followed.update(told)
        return None

    def _split(self, origin: Origin, told: Sequence[Instruction]) -> Download:
        file = Download(origin)
        is_named = "macro" in input_names(PurePosixPath(origin.source_file))
        for sheet in sheets_in(Path(origin.location), self._settings):
            if not (header := header_of(sheet)):
                continue
            file.publisher = header.publisher
            self.followed.update(e for e in told if match_key(e.your_column) in header.keys)
            if header.publisher == "fed" and "realgdpgrowth" not in header.keys:
                file.is_international = True
                continue
            splitter = Splitter(sheet, header, origin.source_file, self._settings, self._log)
            for series in splitter.series():
                if series.cells:
                    file.codes[series.names[0]] = None
                self.followed.update(rows := about(series, told))
                uses = list(uses_of(series, told, self._settings, is_named))
                file.is_ignored |= bool(rows) and not uses
                file.uses += [(use, splitter) for use in uses if series.cells]
        if not file.publisher:
            raise UserError(
                f"{origin} is named like a download of macro data, but lacks its publisher's "
                f"header. {AGAIN} If it is something else, rename it."
            )
        if not file.codes and not file.is_international:
            raise UserError(f"{origin} has no values under its header. {AGAIN}")
        return file

    def _take(self, file: Download, countries: set[tuple[str, ...]]) -> None:
        name, choice, log = file.origin.source_file, self._choice, self._log
        uses = [
            pair for pair in file.uses if not pair[0].country or choice.includes(pair[0].country)
        ]
        if file.publisher == "fed":
            # Its scenarios serve any country, and their stock index starts from its history.
            uses = file.uses
        if countries and choice.name and not any(map(choice.includes, countries)):
            if len(countries) > 1 and choice.is_unheard_of:
                raise UserError(choice.not_in(name))
            if file.publisher == "fed":
                log.warn("files", f"{name} is of the United States, so it is not used as macro.")
            else:
                log.warn("files", f"{choice.not_in(name)} Until then, it is not used.")
        elif others := [u for u, _ in file.uses if file.publisher == "fred" and u.country]:
            for use in others:
                if choice.name and not choice.includes(use.country):
                    log.warn(
                        "files",
                        f"In {name}, {use.series.names[0]} is of {use.country[0]}, and not of "
                        f"{choice.name}, so it is not used. To use it, name it in column_map.csv.",
                    )
        if not file.uses and not file.is_ignored:
            log.warn("files", gives_nothing(file))
        mapped = {use.meaning.variable for use, _ in uses if use.is_mapped}
        uses = [(u, each) for u, each in uses if u.is_mapped or u.meaning.variable not in mapped]
        self._refuse_rivals(name, [use for use, _ in uses])

        taken = []
        for use, splitter in uses:
            rows = list(self._rows(name, use, splitter))
            self.rows += rows
            if rows and (use.series.scenario or not rows[0]["is_foreign"]):
                taken.append((use, rows))
        if taken:
            log.note("layouts", understood(file, taken))

    def _refuse_rivals(self, name: str, uses: Sequence[Use]) -> None:
        seen: dict[tuple[Any, ...], Use] = {}
        for use in uses:
            series, variable = use.series, use.meaning.variable
            key = (variable, series.scenario, None if use.is_mapped else series.names[0])
            if (other := seen.setdefault(key, use)) is not use:
                raise UserError(
                    f"{name} has two series for {variable}: {other.series.names[0]} and "
                    f"{series.names[0]}. Keep one, or name just one in column_map.csv."
                )

    def _rows(self, name: str, use: Use, splitter: Splitter) -> Iterator[dict[str, Any]]:
        series, meaning = use.series, use.meaning
        if not self._is_usable(f"In {name}, {series.names[0]}", use):
            return
        cells = [cell for cell in whole_months(series) if cell.text not in use.missing]
        values = [splitter.number(cell) * use.multiplier for cell in cells]
        # The dollar's price in dollars.
        if meaning.variable == "exchange_rate" and set(values) == {1}:
            return
        is_foreign = bool(use.country) and not self._choice.includes(use.country)
        if series.scenario:
            is_foreign = bool(self._choice.name) and not self._choice.includes(_US)
        shared = meaning._asdict() | {
            "publisher": series.publisher,
            "series": series.names[0],
            "scenario_name": series.scenario,
            "is_annualised": use.is_annualised,
            "is_foreign": is_foreign,
            "standing": 0 if use.is_mapped else 1 + list(PUBLISHERS).index(series.publisher),
            "edition": series.edition or max(cell.day for cell in series.cells),
            "periods_per_year": series.periods_per_year,
            "source_file": name,
        }
        for cell, value in zip(cells, values, strict=True):
            is_forecast = cell.day.year > (series.last_actual_year or cell.day.year)
            own = {"day": cell.day, "source_row": cell.source_row, "value": value}
            yield shared | own | {"is_forecast": is_forecast}

    def _is_usable(self, subject: str, use: Use) -> bool:
        variable, quoted, log = use.meaning.variable, use.meaning.format, self._log
        often = use.series.periods_per_year
        if not often or not whole_months(use.series):
            log.warn(
                "periods",
                f"{subject} is not used: its dates do not make up whole months, quarters or "
                "years. Download a longer span, at one of those frequencies.",
            )
            return False
        if use.series.scenario and quoted and (variable, quoted) != ("stock_return", "level"):
            raise UserError(
                f"{subject} is part of a scenario, in which only the stock index can be converted. "
                "Remove its row from column_map.csv."
            )
        if quoted == "level" and not is_rate_of_change(variable):
            raise UserError(
                f"{subject} has the format level, which gives a rate of change, but {variable} "
                "is none. In column_map.csv, remove the format or use a name that ends in _growth."
            )
        if quoted == "per_month" and often != 12:
            raise UserError(
                f"{subject} should be in percent a month, but is {HOW_OFTEN[often]}. Correct the "
                "file's name, or its format in column_map.csv."
            )
        if variable == "nominal_gdp" and use.multiplier == 1:
            scale = f" It is in {use.series.scale.lower()}." * bool(use.series.scale)
            log.warn(
                "units",
                f"{subject} is read as nominal_gdp, which must be in the currency and unit of the "
                f"statements.{scale} If it is not, give it a multiplier in column_map.csv.",
            )
        return True


def _not_about(
    session: DuckDBPyConnection,
    own: Sequence[Origin],
    instructions: Sequence[Instruction],
    settings: Settings,
) -> list[Instruction]:
    """The rows of the column map for `macro`, without those about a column of the user's files.

    A multiplier for the user's own unemployment rate must not also reach a publisher's.
    """
    left = [each for each in instructions if each.input_name == "macro"]
    for origin in own if left else ():
        try:
            found = input_tables(session, origin, headers_for(origin, instructions), settings)
        except UserError:
            continue
        keys = {match_key(c) for t in found.tables.values() for c in (*t.header, *t.first_header)}
        left = [
            e for e in left if not (applies(e, origin) and match_key(e.your_column) in keys - {""})
        ]
    return left
