"""Finds real books' losses. A row per source of PDs, scenario, horizon, lender and loss model."""

from typing import Any

from firmstress.capital.books import book_losses
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    fitted = dbt.ref("hazard_estimates").filter("panel = 'annual_pds'").max("sigma").fetchall()
    risks = dbt.ref("capital_book_risks").select(
        "pd_source, scenario, horizon, lender_id, firm_id, sector, exposure, pd, at_stake, lost"
    )
    return book_losses(risks.df(), fitted[0][0], settings)
