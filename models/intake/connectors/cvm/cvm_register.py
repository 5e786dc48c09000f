"""Reads the CVM's company register, for the sectors. A row per firm, registration and market."""

from typing import Any

from firmstress.intake.cvm import read_register


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_register(session, dbt.ref("source_files"))
