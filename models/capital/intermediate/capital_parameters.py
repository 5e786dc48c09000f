"""Gives each loan its LGD in a downturn and its risk weight. A row per scenario, horizon, loan."""

from typing import Any

from firmstress.capital.parameters import INPUTS, loan_parameters


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return loan_parameters(dbt.ref("capital_stages").select(*INPUTS).to_arrow_table())
