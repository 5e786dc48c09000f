"""Finds real books' losses. A row per source of PDs, scenario, horizon, lender and loss model."""

from typing import Any

from firmstress.capital.books import book_losses
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    fitted = dbt.ref("hazard_estimates").filter("panel = 'annual_pds'").max("sigma").fetchall()
    cache = ResultCache(settings, "capital_books")
    return book_losses(dbt.ref("capital_book_risks"), fitted[0][0], settings, cache)
