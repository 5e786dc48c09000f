"""Finds the percent and currency signs that a workbook shows beside its numbers.

A cell that shows 3% stores 0.03, and the reader of values does not tell the two apart.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cache
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

# The sign of each cell that has one, by row and column from zero.
Signs = dict[tuple[int, int], str]

ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def signs_in(path: Path, sheet: str) -> Signs:
    reader = {".xls": _in_xls, ".ods": _in_ods}.get(path.suffix.lower(), _in_xlsx)
    try:
        return {(row, column): sign for row, column, sign in reader(path, sheet) if sign}
    # These libraries raise whatever a damaged style happens to cause.
    except Exception as failure:
        raise OSError(f"the formats of its cells are damaged ({failure})") from None


@cache
def _sign(number_format: str) -> str:
    # A quoted or escaped percent sign is only text, and scales nothing.
    if "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", number_format):
        return "%"
    currency = re.search(r'\[\$([^]-]+)|"\s*([A-Z]{3}|[A-Z]{1,2}\$)\s*"', number_format)
    bare = re.search(r"[$€£¥₹₩₽]", re.sub(r"\[[^]]*]|_.", "", number_format))
    return (currency[1] or currency[2]) if currency else bare[0] if bare else ""


def _in_xlsx(path: Path, sheet: str) -> Iterator[tuple[int, int, str]]:
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.lower().endswith("styles.xml")]
        styles = "".join(archive.read(name).decode(errors="replace") for name in names)
    signs = {_sign(unescape(code)) for code in re.findall(r'formatCode="([^"]*)"', styles)} - {""}
    # Formats take ten times as long to read as values, so only where they can matter.
    used = "".join(re.findall(r"cellXfs.*cellXfs", styles, flags=re.DOTALL))
    if not re.search(r'numFmtId="(9|10)"', used) and "%" not in signs and len(signs) < 2:
        return
    import openpyxl

    with warnings.catch_warnings(), path.open("rb") as content:
        warnings.simplefilter("ignore")
        cells = openpyxl.load_workbook(content, read_only=True, data_only=True)[sheet]
        cells.reset_dimensions()
        for row in cells.iter_rows():
            for cell in row:
                if isinstance(cell.value, int | float):
                    yield cell.row - 1, cell.column - 1, _sign(cell.number_format or "")


def _in_xls(path: Path, sheet: str) -> Iterator[tuple[int, int, str]]:
    import xlrd

    with xlrd.open_workbook(path, logfile=io.StringIO(), formatting_info=True) as workbook:
        formats = [workbook.format_map.get(style.format_key) for style in workbook.xf_list]
        signs = [_sign(each.format_str or "") if each else "" for each in formats]
        cells = workbook.sheet_by_name(sheet)
        for row in range(cells.nrows):
            for column, cell in enumerate(cells.row(row)):
                if cell.ctype == xlrd.XL_CELL_NUMBER:
                    yield row, column, signs[cell.xf_index]


def _in_ods(path: Path, sheet: str) -> Iterator[tuple[int, int, str]]:
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        name, row = None, 0
        for event, element in ElementTree.iterparse(content, events=("start", "end")):
            if event == "start" and element.tag == f"{ODS_TABLE}table":
                name, row = element.get(f"{ODS_TABLE}name"), 0
            elif event == "end" and element.tag == f"{ODS_TABLE}table-row":
                rows = int(element.get(f"{ODS_TABLE}number-rows-repeated", 1))
                for column, sign in _in_ods_row(element) if name == sheet else ():
                    yield from ((row + more, column, sign) for more in range(rows))
                row += rows
                element.clear()


def _in_ods_row(row: ElementTree.Element) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        columns = int(cell.get(f"{ODS_TABLE}number-columns-repeated", 1))
        is_percent = cell.get(f"{_OFFICE}value-type") == "percentage"
        if sign := "%" if is_percent else cell.get(f"{_OFFICE}currency"):
            yield from ((column + more, sign) for more in range(columns))
        column += columns
