"""Calibrates the champion's PD to non-performance, on borrowers that were performing. One row."""

from typing import Any

from firmstress.capital.calibration import calibrate


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    known = dbt.ref("capital_history").filter("is_performing and outcome is not null")
    history = known.order("firm_id, fiscal_year").project("* exclude (loans)").df()
    champion = dbt.ref("annual_pd_models").filter("is_champion")
    return calibrate(history, champion.max("long_run_shift").fetchall()[0][0] or 0)
