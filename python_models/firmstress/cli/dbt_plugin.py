"""Named in profiles.yml, so that a bare `dbt build` makes and claims its output folder first."""

from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError

from firmstress.cli import spare_garbage_collector
from firmstress.errors import UserError
from firmstress.publishing.folders import claim

spare_garbage_collector()


class Plugin(BasePlugin):
    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        try:
            claim(Path(creds.path).parent)
        except UserError as problem:
            raise DbtRuntimeError(str(problem)) from None
