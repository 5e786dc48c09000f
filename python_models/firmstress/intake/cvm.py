"""Reads the downloads of Brazil's CVM: the yearly DFP zips, and the company register.

Cells stay text here. The models in models/intake/connectors/cvm give them their meaning.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from pyarrow import csv

from firmstress.intake.filing_zips import beside, listed_files, naming, refuse_if_large
from firmstress.intake.finding import UNRECOGNISED, Found, Search, visible
from firmstress.intake.tables import literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

STATEMENTS = "cvm_statements"
REGISTER = "cvm_register"
DFP_ADDRESS = "https://dados.cvm.gov.br/dados/CIA_ABERTA/DOC/DFP/DADOS/"
_DOWNLOAD_AGAIN = "Download it again from dados.cvm.gov.br, and use it unchanged."

# dfp_cia_aberta_BPA_con_2020.csv. Until 2019 each form had its own zip, whose members were
# named like bpa_cia_aberta_con_2010.csv.
_FORM = "(bpa|bpp|dre|dfc_md|dfc_mi|dva)"
_FORM_MEMBER = re.compile(
    rf"(?:dfp_cia_aberta_{_FORM}|{_FORM}_cia_aberta)_(con|ind)_(\d{{4}})\.csv", re.IGNORECASE
)
_INDEX_MEMBER = re.compile(r"dfp_cia_aberta_\d{4}\.csv", re.IGNORECASE)
_ZIP_NAME = re.compile(rf"(dfp|{_FORM})_cia_aberta_\d{{4}}", re.IGNORECASE)
_NEEDED_FORMS = ("BPA", "BPP", "DRE")

_FILING_KEYS = ("CD_CVM", "DT_REFER", "VERSAO")
_LINE_COLUMNS = (
    *_FILING_KEYS,
    "DENOM_CIA",
    "MOEDA",
    "ESCALA_MOEDA",
    "ORDEM_EXERC",
    "DT_INI_EXERC",
    "DT_FIM_EXERC",
    "CD_CONTA",
    "DS_CONTA",
    "VL_CONTA",
)
_INDEX_COLUMNS = (*_FILING_KEYS, "DT_RECEB")
_REGISTER_COLUMNS = ("CD_CVM", "SETOR_ATIV", "SIT", "DT_REG", "DT_CONST", "UF")
# Balance sheets have no first day, and the register is of use without its details.
_OPTIONAL_COLUMNS = {"DT_INI_EXERC", "SIT", "DT_REG", "DT_CONST", "UF"}


class _Member(NamedTuple):
    """A file in a zip that holds one form of all filers."""

    name: str
    form: str
    basis: str
    year: str
    has_own_zip: bool


def find(search: Search) -> Found:
    """Find the CVM's downloads in any subfolder, and the user's own inputs beside them."""
    folder, settings = search.folder, search.settings
    found: dict[Path, str] = {}
    for path in visible(folder, folder.rglob("*")):
        if name := input_name_of(path, settings):
            found[path] = name
        elif path.suffix.lower() == ".zip":
            found[path] = UNRECOGNISED
    if STATEMENTS not in found.values():
        raise UserError(
            f"{folder} has no DFP zip, such as dfp_cia_aberta_2023.zip. Download one for each "
            f"year from {DFP_ADDRESS} and put them there, without unpacking them."
        )
    return beside(found, search)


def input_name_of(path: Path, settings: Settings) -> str | None:
    """Which download a file is, if any. Stops on one that is damaged or incomplete."""
    if path.suffix.lower() == ".csv" and path.name.lower().startswith("cad_cia_aberta"):
        with naming(path, _DOWNLOAD_AGAIN), path.open("rb") as register:
            _header(register.readline(), _REGISTER_COLUMNS, str(path))
        return REGISTER
    if path.suffix.lower() != ".zip":
        return None
    with naming(path, _DOWNLOAD_AGAIN), zipfile.ZipFile(path) as archive:
        members = _members(archive)
        if not members and _ZIP_NAME.match(path.name):
            raise UserError(
                f"{path} is in an unknown layout: it holds no file named like "
                f"dfp_cia_aberta_BPA_con_2020.csv. {_DOWNLOAD_AGAIN}"
            )
        _refuse_missing_forms(path, members)
        for member in members:
            refuse_if_large(path, archive.getinfo(member.name), settings)
            with archive.open(member.name) as content:
                _header(content.readline(), _LINE_COLUMNS, f"{member.name} in {path}")
    return STATEMENTS if members else None


def read_lines(session: DuckDBPyConnection, source_files: DuckDBPyRelation) -> DuckDBPyRelation:
    """Read the statements in the zips, into a row per line of each form."""
    added = ("form", "basis", "download", "source_file")
    lines = _empty_table(session, "cvm_lines_read", (*_LINE_COLUMNS, *added))
    for path, source_file in listed_files(source_files, STATEMENTS):
        with naming(path, _DOWNLOAD_AGAIN), zipfile.ZipFile(path) as archive:
            for member in _members(archive):
                cells = _cells(archive.read(member.name), _LINE_COLUMNS, f"{member.name} in {path}")
                # Forms in separate zips make one download with the others in their folder.
                folder = str(PurePosixPath(source_file).parent)
                download = folder if member.has_own_zip else source_file
                values = (member.form, member.basis, download, f"{source_file} [{member.name}]")
                _append(session, lines, cells, values)
    return session.table(lines)


def read_receipts(session: DuckDBPyConnection, source_files: DuckDBPyRelation) -> DuckDBPyRelation:
    """A row per version of a filing in the zips' indexes, with the day it was received."""
    receipts = _empty_table(session, "cvm_receipts_read", (*_INDEX_COLUMNS, "source_file"))
    for path, source_file in listed_files(source_files, STATEMENTS):
        with naming(path, _DOWNLOAD_AGAIN), zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if _INDEX_MEMBER.fullmatch(PurePosixPath(name).name):
                    cells = _cells(archive.read(name), _INDEX_COLUMNS, f"{name} in {path}")
                    _append(session, receipts, cells, [f"{source_file} [{name}]"])
    return session.table(receipts)


def read_register(session: DuckDBPyConnection, source_files: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows of the company register, where a firm may have several."""
    register = _empty_table(session, "cvm_register_read", (*_REGISTER_COLUMNS, "source_file"))
    for path, source_file in listed_files(source_files, REGISTER):
        with naming(path, _DOWNLOAD_AGAIN):
            cells = _cells(path.read_bytes(), _REGISTER_COLUMNS, str(path))
        _append(session, register, cells, [source_file])
    return session.table(register)


def _members(archive: zipfile.ZipFile) -> list[_Member]:
    members = []
    for name in sorted(archive.namelist()):
        if found := _FORM_MEMBER.fullmatch(PurePosixPath(name).name):
            form, older_form, basis, year = found.groups()
            members.append(
                _Member(name, (form or older_form).upper(), basis.lower(), year, form is None)
            )
    return members


def _refuse_missing_forms(path: Path, members: Sequence[_Member]) -> None:
    present = {(each.form, each.basis, each.year) for each in members if not each.has_own_zip}
    for _, basis, year in sorted(present):
        for form in _NEEDED_FORMS:
            if (form, basis, year) not in present:
                raise UserError(
                    f"{path} lacks dfp_cia_aberta_{form}_{basis}_{year}.csv. The assets (BPA), "
                    f"liabilities (BPP) and income statement (DRE) are needed. {_DOWNLOAD_AGAIN}"
                )


def _decoded(content: bytes) -> str:
    """Decode a file as UTF-8 if it is valid, and else as Latin-1.

    The CVM writes Latin-1, but a file that was saved again may be UTF-8.
    """
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("latin-1")


def _header(first_line: bytes, columns: Sequence[str], where: str) -> list[str]:
    """The column names in a file's first line. Stops if one that is needed is not there."""
    header = [cell.strip().strip('"').upper() for cell in _decoded(first_line).split(";")]
    if missing := [name for name in columns if name not in {*header, *_OPTIONAL_COLUMNS}]:
        raise UserError(
            f"{where} is in an unknown layout: its first line, split at semicolons, has no "
            f"column {', '.join(missing)}. {_DOWNLOAD_AGAIN}"
        )
    return header


def _cells(content: bytes, columns: Sequence[str], where: str) -> pa.Table:
    """The named columns of a file as text, with an empty cell as NULL."""
    header = _header(content.partition(b"\n")[0], columns, where)
    text = _decoded(content).rstrip().encode() + b"\n"
    read = csv.ReadOptions(column_names=header, use_threads=False)
    convert = csv.ConvertOptions(
        column_types=dict.fromkeys(columns, pa.string()),
        include_columns=columns,
        include_missing_columns=True,
        null_values=[""],
        strings_can_be_null=True,
    )
    # The CVM does not quote cells, so a quote in its files is text and may never close.
    # A spreadsheet does quote them.
    failures = []
    for quote in ('"',) if text.startswith(b'"') else (False, '"'):
        parse = csv.ParseOptions(delimiter=";", quote_char=quote)
        try:
            return csv.read_csv(io.BytesIO(text), read, parse, convert).slice(1)
        except pa.ArrowInvalid as failure:
            failures.append(str(failure))
    row = re.search(r"Row #(\d+)", failures[0])
    raise UserError(
        f"{where} has a row{f' (row {row[1]})' if row else ''} without the {len(header)} cells "
        f"of its header, so it is cut short or damaged. {_DOWNLOAD_AGAIN}"
    )


def _empty_table(session: DuckDBPyConnection, name: str, columns: Sequence[str]) -> str:
    """Make a temporary table to append to, so that one file at a time is held in Python."""
    declared = ", ".join(f"{column.lower()} varchar" for column in columns)
    session.execute(f"create or replace temporary table {name} ({declared}, source_row bigint)")
    return name


def _append(
    session: DuckDBPyConnection, table: str, cells: pa.Table, constants: Sequence[str]
) -> None:
    numbered = cells.append_column("source_row", pa.array(range(2, len(cells) + 2), pa.int64()))
    values = [*cells.column_names, *map(literal, constants), "source_row"]
    session.from_arrow(numbered).project(", ".join(values)).insert_into(table)
