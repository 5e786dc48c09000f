"""Sets past books' loss distributions against what followed. A row per year and lender."""

from typing import Any

from firmstress.capital.backtest import backtest_losses
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    cache = ResultCache(settings, "capital_backtests")
    return backtest_losses(dbt.ref("capital_past_books"), settings, cache)
