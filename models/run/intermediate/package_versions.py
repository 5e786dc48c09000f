"""Records the versions of firmstress and of the libraries behind its numbers. A row per package."""

from importlib.metadata import version
from typing import Any

import pyarrow as pa

from firmstress.warehouse.rules import library_versions

PACKAGES = ("firmstress", "dbt-core", "duckdb", "great-expectations", "scikit-learn", "statsmodels")


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    versions = {name: version(name) for name in PACKAGES} | {
        "xgboost": library_versions()["xgboost"]
    }
    return pa.table({"name": list(versions), "version": list(versions.values())})
