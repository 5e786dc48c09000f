"""Fits the monthly PD models on new loans' ratings and spreads. A row per measure and model."""

from typing import Any

from firmstress.monthly_pd.fitting import fit_on_lenders_views
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    loans = dbt.ref("monthly_pd_new_loans").project("* exclude (firm_id, lender_id)")
    return fit_on_lenders_views(loans.df(), settings)
