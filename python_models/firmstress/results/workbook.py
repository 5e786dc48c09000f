"""The summary tables as a workbook."""

from pathlib import Path

import pandas as pd
import xlsxwriter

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


def write_workbook(marts: Marts, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"nan_inf_to_errors": True}) as book:
        bold = book.add_format({"bold": True})
        for name in _SHEETS:
            rows, sheet = marts(f"from {name}"), book.add_worksheet(name)
            # Each text goes through write_string, which never makes a formula or a link of it.
            sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
            if len(rows) > _MOST_ROWS:
                rows = pd.DataFrame({"note": [f"Too long for a sheet. Use {name}.parquet."]})
            sheet.write_row(0, 0, list(rows), bold)
            for at, row in enumerate(rows.to_dict("records"), 1):
                sheet.write_row(at, 0, [None if pd.isna(cell) else cell for cell in row.values()])
            sheet.freeze_panes(1, 0)
            sheet.autofit()
