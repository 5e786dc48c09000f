"""`firmstress check`: says what a build would make of the inputs."""

from collections.abc import Mapping
from pathlib import Path

import duckdb

from firmstress.check import Examination, as_text, examine, write_map
from firmstress.cli.requests import read_request
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings


def check(flags: Mapping[str, str | None], vars_yaml: str, writes_map: bool) -> int:
    """Print the findings, and return 1 if a build would refuse the inputs."""
    settings = read_request(flags, vars_yaml).settings
    if settings.source == "models":
        raise UserError(
            "Only dbt can run your own models. Check them with `dbt build --select +staging_gate`, "
            "or check a folder of files with --source files --data DIR."
        )
    if settings.data is None:
        raise UserError("Give the folder to check with --data.")
    found = _examine(settings)
    if writes_map and found.proposals:
        path = write_map(Path(settings.data), found.files, found.proposals)
        print(f"Wrote {path}. Check below that each column is what you meant.\n")
        found = _examine(settings)
    elif writes_map:
        print("There is no map to propose, so none is written.\n")
    print(as_text(found, settings))
    return 1 if found.problems else 0


def _examine(settings: Settings) -> Examination:
    with duckdb.connect() as session:
        return examine(session, settings)
