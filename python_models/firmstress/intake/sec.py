"""Reads the SEC's quarterly Financial Statement Data Sets, one zip at a time.

`sec_facts.sql` and `sec_years.sql` reduce each quarter to its annual reports. The models in
models/intake/connectors/sec make statements of them.
"""

import csv
import re
import tempfile
import zipfile
from functools import cache
from pathlib import Path, PurePosixPath

import duckdb
import jinja2
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake import sec_tags
from firmstress.intake.filing_zips import beside, listed_files, naming, refuse_if_large
from firmstress.intake.finding import UNRECOGNISED, Found, Search, visible
from firmstress.intake.tables import literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

QUARTERS = "sec_quarters"
ADDRESS = "https://www.sec.gov/data-research/sec-markets-data/financial-statement-data-sets"
_DOWNLOAD_AGAIN = "Download it again from sec.gov, and use it unchanged."

_COLUMNS = {
    "sub.txt": (
        *("adsh", "cik", "name", "sic", "form", "period", "filed"),
        *("accepted", "countryba", "stprba"),
    ),
    "num.txt": ("adsh", "tag", "ddate", "qtrs", "uom", "coreg", "value", "segments"),
    "pre.txt": ("adsh", "report", "line", "stmt", "inpth", "tag", "version", "plabel"),
}
# Only the layout of 2024 has segments, and a report is of use without the other three.
_OPTIONAL_COLUMNS = {"segments", "accepted", "countryba", "stprba"}
_ZIP_NAME = re.compile(r"\d{4}q[1-4]", re.IGNORECASE)
_ANNUAL_FORM = re.compile(r"(10-K(T|405|SB)?|20-F|40-F)(/A)?")
_CHUNK = 1 << 20


def find(search: Search) -> Found:
    """Find the quarters' zips in any subfolder, and the user's own inputs beside them."""
    found = {
        path: QUARTERS if _is_quarter(path, search.settings) else UNRECOGNISED
        for path in visible(search.folder, search.folder.rglob("*"))
        if path.suffix.lower() == ".zip" and path not in search.taken
    }
    if QUARTERS not in found.values():
        raise UserError(
            f"{search.folder} has no zip of the SEC's Financial Statement Data Sets, such as "
            f"2024q1.zip. Download the quarters from {ADDRESS} and put them there, without "
            "unpacking them."
        )
    return beside(found, search)


def read_reports(
    session: DuckDBPyConnection, source_files: DuckDBPyRelation, own_tags: DuckDBPyRelation
) -> DuckDBPyRelation:
    """Read the zips, into a row for each annual report's year and one for the year before."""
    tags = sec_tags.tag_rules(own_tags)
    session.register("sec_no_reports", _no_reports())
    session.execute("create or replace temporary table sec_reports_read as from sec_no_reports")
    session.unregister("sec_no_reports")
    for path, source_file in listed_files(source_files, QUARTERS):
        with (
            naming(path, _DOWNLOAD_AGAIN),
            zipfile.ZipFile(path) as archive,
            tempfile.TemporaryDirectory(prefix="firmstress-") as folder,
        ):
            reports = _annual_reports(archive, source_file)
            facts, lines = (_rows(archive, name, Path(folder)) for name in ("num.txt", "pre.txt"))
            years = _years(session.cursor(), tags, reports, facts, lines)
        session.from_arrow(years).insert_into("sec_reports_read")
    return session.table("sec_reports_read")


def _years(
    cursor: DuckDBPyConnection, tags: pa.Table, reports: pa.Table, facts: str, lines: str
) -> pa.Table:
    """Reduce a quarter to its reports' years. Closing `cursor` frees its temporary tables."""
    with cursor:
        cursor.register("sec_tag_rules", tags)
        cursor.register("sec_submissions", reports)
        labels, accounts = sec_tags.label_rules(), sec_tags.single_amounts()
        cursor.execute(_template("sec_facts.sql").render(facts=facts, lines=lines, labels=labels))
        return cursor.sql(_template("sec_years.sql").render(accounts=accounts)).to_arrow_table()


@cache
def _no_reports() -> pa.Table:
    """The result's columns, which other sources need too."""
    tags, reports = sec_tags.tag_rules(None), _as_table([])
    return _years(duckdb.connect(), tags, reports, _no_rows("num.txt"), _no_rows("pre.txt"))


def _template(name: str) -> jinja2.Template:
    return jinja2.Template(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def _is_quarter(path: Path, settings: Settings) -> bool:
    """Whether a zip is a quarter's data set. Stops on one that is damaged or incomplete."""
    with naming(path, _DOWNLOAD_AGAIN), zipfile.ZipFile(path) as archive:
        members = _members(archive)
        if not members and not _ZIP_NAME.match(path.name):
            return False
        if not members:
            raise UserError(
                f"{path} is in an unknown layout: it holds neither sub.txt nor num.txt. Download "
                f"the Financial Statement Data Sets, without notes, from {ADDRESS}."
            )
        for name, holds in (("sub.txt", "lists the filings"), ("num.txt", "has the amounts")):
            if name not in members:
                raise UserError(f"{path} lacks {name}, which {holds}. {_DOWNLOAD_AGAIN}")
        for name, member in members.items():
            refuse_if_large(path, member, settings)
            _header(archive, name)
    return True


def _members(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """The files that are read, by name. A zip that was packed again may have them in a folder."""
    members: dict[str, zipfile.ZipInfo] = {}
    for member in archive.infolist():
        name = PurePosixPath(member.filename).name.lower()
        if name in _COLUMNS and members.setdefault(name, member) is not member:
            raise UserError(
                f"{archive.filename} holds {name} more than once. Give each quarter a zip of its "
                "own, as the SEC does."
            )
    return members


def _header(archive: zipfile.ZipFile, name: str) -> list[str]:
    """The column names of a file. Stops if one that is needed is not there."""
    with archive.open(_members(archive)[name]) as content:
        first_line = content.readline(10_000).decode("utf-8-sig", "replace")
    header = [cell.strip().lower() for cell in first_line.split("\t")]
    missing = [each for each in _COLUMNS[name] if each not in {*header, *_OPTIONAL_COLUMNS}]
    if missing:
        raise UserError(
            f"{name} in {archive.filename} is in an unknown layout: its first line, split at "
            f"tabs, has no column {', '.join(missing)}. {_DOWNLOAD_AGAIN}"
        )
    # Another column could mark a part of the firm, as `segments` did when it was added.
    if name == "num.txt" and (
        unknown := set(header) - {*_COLUMNS[name], "version", "footnote", ""}
    ):
        raise UserError(
            f"{name} in {archive.filename} is in an unknown layout: it has the further column "
            f"{', '.join(sorted(unknown)[:3])}. {_DOWNLOAD_AGAIN}"
        )
    return header


def _annual_reports(archive: zipfile.ZipFile, source_file: str) -> pa.Table:
    """The rows of sub.txt that are annual reports, as text."""
    members, header = _members(archive), _header(archive, "sub.txt")
    lines = archive.read(members["sub.txt"]).decode("utf-8", "replace").rstrip("\r\n").split("\n")
    reports = []
    for number, line in enumerate(lines[1:], start=2):
        cells = line.replace("\r", "").split("\t")
        if len(cells) > len(header):
            # Cells are not quoted, apart from one that holds a tab.
            cells = next(csv.reader([line.replace("\r", "")], delimiter="\t"))
        is_annual = any(_ANNUAL_FORM.fullmatch(cell.strip()) for cell in cells)
        if len(cells) != len(header) and (is_annual or number == len(lines)):
            raise _cut_short(archive, "sub.txt", f"row {number}", header)
        row = {name: cell.strip() or None for name, cell in zip(header, cells, strict=False)}
        if _ANNUAL_FORM.fullmatch(row.get("form") or ""):
            origin = {"download": source_file, "source_row": number}
            reports.append(row | origin | {"has_layouts": "pre.txt" in members})
    return _as_table(reports)


def _as_table(reports: list[dict[str, object]]) -> pa.Table:
    types = dict.fromkeys((*_COLUMNS["sub.txt"], "download"), pa.string())
    types |= {"source_row": pa.int64(), "has_layouts": pa.bool_()}
    return pa.Table.from_pylist(reports, pa.schema(types))


def _rows(archive: zipfile.ZipFile, name: str, folder: Path) -> str:
    """Unpack a file into `folder`, and return a query for its rows as text."""
    if name not in _members(archive):
        return _no_rows(name)
    header, plain = _header(archive, name), folder / name
    # A stray byte or carriage return in a footnote must not cost the whole quarter.
    last_line = b""
    with archive.open(_members(archive)[name]) as content, plain.open("wb") as copy:
        while chunk := content.read(_CHUNK) + content.readline(_CHUNK):
            valid = chunk if chunk.isascii() else chunk.decode("utf-8", "replace").encode()
            copy.write(valid.replace(b"\r", b""))
            last_line = chunk[chunk.rfind(b"\n") + 1 :]
    if last_line and last_line.count(b"\t") < len(header) - 1:
        raise _cut_short(archive, name, "the last row", header)
    stored = {f"c{at}": "varchar" for at in range(len(header))}
    cells = ", ".join(
        f'{f"c{header.index(column)}" if column in header else "cast(null as varchar)"} "{column}"'
        for column in _COLUMNS[name]
    )
    # Free text may hold a tab or a line break. It comes last, or in a row that is not used.
    return (
        f"select {cells} from read_csv({literal(str(plain))}, columns = {stored}, delim = '\t', "
        "quote = '', escape = '', header = true, auto_detect = false, strict_mode = false, "
        "null_padding = true)"
    )


def _no_rows(name: str) -> str:
    cells = ", ".join(f'cast(null as varchar) "{column}"' for column in _COLUMNS[name])
    return f"select {cells} where false"


def _cut_short(archive: zipfile.ZipFile, name: str, row: str, header: list[str]) -> UserError:
    return UserError(
        f"{name} in {archive.filename} is cut short or damaged: {row} does not have the "
        f"{len(header)} cells of the header. {_DOWNLOAD_AGAIN}"
    )
