"""Writes the synthetic economy as Parquet files, with its last year held back as a new vintage.

python benchmarks/economy.py HISTORY VINTAGE FIRMS
"""

import sys
from pathlib import Path

import duckdb

from firmstress.demo.truth import LAST_YEAR
from firmstress.demo.writing import write_demo
from firmstress.intake.tables import literal

# The year that a row of each dated input belongs to.
_YEARS = {
    "statements": "fiscal_year",
    "loans": "year(as_of)",
    "firm_events": "year(event_date)",
    "prices": "year(date)",
    "macro": "year",
}


def write_economy(history: Path, vintage: Path, firms: int) -> None:
    """Give each dated input a folder in both places, so that one can be copied onto the other."""
    write_demo(history, firms, 1, "parquet")
    for name, year in _YEARS.items():
        whole = history / f"{name}.parquet"
        parts = {
            history / name / "history.parquet": f"{year} < {LAST_YEAR}",
            vintage / name / f"{LAST_YEAR}.parquet": f"{year} >= {LAST_YEAR}",
        }
        for part, condition in parts.items():
            part.parent.mkdir(parents=True)
            rows = f"from {literal(str(whole))} where {condition}"
            duckdb.execute(f"copy ({rows}) to {literal(str(part))}")
        whole.unlink()


if __name__ == "__main__":
    write_economy(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
