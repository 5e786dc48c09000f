"""The summary tables as a workbook, which opens with the headlines."""

from pathlib import Path

import pandas as pd
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from firmstress.report.marts import Marts

_SHEETS = (
    "stress_summary",
    "stress_vulnerability",
    "lender_paths",
    "bank_capital",
    "debt_at_risk",
    "pd_attribution",
    "reverse_stress",
    "scenario_values",
    "threshold_summary",
    "flag_performance",
    "watchlist_changes",
    "model_performance",
    "var_backtests",
    "run_coverage",
    "run_settings",
)
_MOST_ROWS = 1_048_575
_FIGURE_WIDTH = 22
# The one answer comes first, and each row starts with what a reader looks for.
_HEADLINES = """
    select label, scenario, fiscal_year, value, baseline_value, unit,
        * exclude (label, scenario, fiscal_year, value, baseline_value, unit)
    from headlines
    order by not is_worst_year, scenario_rank desc, if(is_worst_year, 0, horizon), measure_rank
"""
_IN_THE_UNIT = (
    "value",
    "baseline_value",
    "value_lower",
    "value_upper",
    "methods_lowest",
    "methods_highest",
)


def write_workbook(marts: Marts, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"nan_inf_to_errors": True}) as book:
        _write_headlines(book, marts(_HEADLINES))
        for name in _SHEETS:
            _write_sheet(book, name, marts(f"from {name}"))


def _write_headlines(book: xlsxwriter.Workbook, rows: pd.DataFrame) -> None:
    """Write the first sheet, with each figure shown in its unit and the one answer in bold."""
    sheet = _write_sheet(book, "headlines", rows)
    for at, row in enumerate(rows.to_dict("records"), 1):
        weight = {"bold": row["is_quoted_scenario"] and row["is_worst_year"]}
        sheet.write_string(at, 0, row["label"], book.add_format(weight))
        for name in _IN_THE_UNIT:
            if pd.notna(value := row[name]):
                digits = "#,##0" if value == round(value) else "#,##0.00"
                shown = {"num_format": "0.00%" if row["unit"] == "fraction" else digits}
                sheet.write_number(
                    at, list(rows).index(name), value, book.add_format(weight | shown)
                )
    for name in _IN_THE_UNIT:
        sheet.set_column(place := list(rows).index(name), place, _FIGURE_WIDTH)


def _write_sheet(book: xlsxwriter.Workbook, name: str, rows: pd.DataFrame) -> Worksheet:
    sheet = book.add_worksheet(name)
    # Each text goes through write_string, which never makes a formula or a link of it.
    sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
    if len(rows) > _MOST_ROWS:
        rows = pd.DataFrame({"note": [f"Too long for a sheet. Use {name}.parquet."]})
    sheet.write_row(0, 0, list(rows), book.add_format({"bold": True}))
    for at, row in enumerate(rows.to_dict("records"), 1):
        sheet.write_row(at, 0, [None if pd.isna(cell) else cell for cell in row.values()])
    sheet.freeze_panes(1, 0)
    sheet.autofit()
    return sheet
