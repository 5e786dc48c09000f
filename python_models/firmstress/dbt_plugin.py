"""The dbt plugin that makes and claims the output folder before a bare `dbt build` opens it.

Users' profiles name this module, so its name is public.
"""

from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.folders import check_warehouse, claim
from firmstress.warehouse.threads import import_one_at_a_time, spare_garbage_collector

spare_garbage_collector()
import_one_at_a_time()


class Plugin(BasePlugin):
    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        try:
            warehouse = Path(creds.path).expanduser()
            claim(warehouse.parent)
            check_warehouse(warehouse)
        except UserError as problem:
            raise DbtRuntimeError(str(problem)) from None
