"""Tests how well the PDs rank and are calibrated. A row per model, sample and segment."""

from typing import Any

from firmstress.annual_pd.validation import validate
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    pds = dbt.ref("firm_pds").filter("outcome is not null and sample != 'latest'")
    return validate(pds, settings)
