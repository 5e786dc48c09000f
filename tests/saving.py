"""Saves rows of cells in each format that users have."""

import csv
import gzip
import io
import zipfile
from typing import NamedTuple

import openpyxl
import pandas as pd
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

WORKBOOKS = ("xlsx", "xls", "ods")


class Shown(NamedTuple):
    """A number that a workbook shows with a sign: %, or a currency's code."""

    value: float
    sign: str

    @property
    def number_format(self):
        return "0.00%" if self.sign == "%" else f"[${self.sign}] #,##0"


def save(path, rows=None, **sheets):
    """Save one table, or several as sheets or as the files of a zip."""
    sheets = sheets or {"Sheet1": rows}
    path.parent.mkdir(parents=True, exist_ok=True)
    suffix = path.suffix[1:]
    if suffix in WORKBOOKS:
        {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[suffix](path, sheets)
    elif suffix == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, own in sheets.items():
                archive.writestr(f"export/{name}.csv", _text(own))
    elif suffix in ("dta", "parquet"):
        frame = pd.DataFrame(rows[1:], columns=rows[0])
        frame.to_stata(
            path, write_index=False, version=118
        ) if suffix == "dta" else frame.to_parquet(path)
    else:
        path.write_bytes((gzip.compress if suffix == "gz" else bytes)(_text(rows).encode()))


def _text(rows):
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(rows)
    return text.getvalue()


def _xlsx(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row, column, cell in _cells(rows):
            written = sheet.cell(row + 1, column + 1, getattr(cell, "value", cell))
            if isinstance(cell, Shown):
                written.number_format = cell.number_format
    workbook.save(path)


def _xls(path, sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for row, column, cell in _cells(rows):
            style = xlwt.easyxf(num_format_str=getattr(cell, "number_format", "General"))
            sheet.write(row, column, getattr(cell, "value", cell), style)
    workbook.save(path)


def _cells(rows):
    return [
        (r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None
    ]


def _ods(path, sheets):
    document = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(table := Table(name=name))
        for cells in rows:
            table.addElement(row := TableRow())
            for cell in cells or [None]:
                row.addElement(_ods_cell(cell))
    document.save(path)


def _ods_cell(cell):
    if isinstance(cell, Shown) and cell.sign == "%":
        return TableCell(valuetype="percentage", value=cell.value)
    if isinstance(cell, Shown):
        return TableCell(valuetype="currency", value=cell.value, currency=cell.sign)
    if isinstance(cell, str):
        (written := TableCell(valuetype="string")).addElement(P(text=cell))
        return written
    return TableCell() if cell is None else TableCell(valuetype="float", value=cell)
