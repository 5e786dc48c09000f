"""Reads a folder of inputs without dbt."""

import duckdb

from firmstress.check import examine
from firmstress.intake import Log, Reader, find_files, match_headers
from firmstress.warehouse.settings import Settings
from running import write_files


def read(folder, name="statements", log=None, **settings):
    checked, log = Settings(**settings), log or Log()
    with duckdb.connect() as session:
        files = find_files(session, folder, checked)
        match_headers(session, files, checked, log)
        log.stop_on_problems()
        rows = Reader(session, files, checked, log).rows(name).order("source_file, source_row")
        log.stop_on_problems()
        return rows.to_arrow_table().to_pandas()


class Checked:
    """What `firmstress check` finds in a folder, with the models that it ran."""

    def __init__(self, folder, files=None, **settings):
        write_files(folder, files or {})
        self._session = duckdb.connect()
        found = examine(self._session, Settings.from_vars({"data": str(folder), **settings}))
        self.found = found
        self.problems, self.warnings, self.notes = (
            "\n".join(each) for each in (found.problems, found.warnings, found.notes)
        )

    def __call__(self, query):
        return self._session.sql(query).fetchall()
