"""Forecasts each past year from data up to two years before. A row per hazard model and year."""

from typing import Any

from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.panels import read_catalogue
from firmstress.hazard.backtest import backtest
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    hazards = Hazards(read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
    panel, lent = dbt.ref("hazard_panel"), dbt.ref("hazard_portfolios")
    after = dbt.ref("run_scope").select("backtest_from_year").fetchall()[0][0]
    return backtest(panel, lent, after, hazards)
