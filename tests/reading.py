"""Reads a folder of inputs without dbt."""

import duckdb

from firmstress.intake import check_headers, find_files, read_origins
from firmstress.warehouse.settings import Settings


def read(folder, name="statements", **settings):
    checked = Settings(**settings)
    with duckdb.connect() as session:
        files = find_files(session, folder, checked)
        check_headers(session, files, checked)
        rows = read_origins(session, files, name, checked).order("source_file, source_row")
        return rows.to_arrow_table().to_pandas()
