"""Stops a build early, if publishing would refuse it. One row, if it may go on."""

from typing import Any

import pyarrow as pa

from firmstress.run.request import Request


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    dbt.ref("source_files")
    dbt.ref("pd_frozen")
    Request(session, dbt.this).refuse_early()
    return pa.table({"is_consistent": [True]})
