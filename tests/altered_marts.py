"""Writes the briefings of a build whose marts have been altered."""

import shutil
from contextlib import closing

import duckdb

from firmstress.report import briefing
from firmstress.report.frame import Masthead, write_pages
from firmstress.report.marts import Marts


def briefings(build, folder, **queries):
    """Replace each named mart by its query, which reads the original as `mart`."""
    for path in (build.out / "marts").glob("*.parquet"):
        if query := queries.get(path.stem):
            duckdb.read_parquet(str(path)).query("mart", query).write_parquet(
                str(folder / path.name)
            )
        else:
            shutil.copy(path, folder)
    with closing(Marts(folder)) as marts:
        write_pages(
            briefing.pages(marts), Masthead("From the accounts of fiscal 2024", True), folder
        )
    return folder
