"""Scores borrowers with the monthly models, a column per PD. A row per firm and month."""

from typing import Any

from firmstress.monthly_pd.scoring import score_months
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    refits = [text for (text,) in dbt.ref("monthly_pd_real_time").fetchall()]
    panel = dbt.ref("monthly_pd_panel").project(
        "* exclude (has_event, has_a_year_behind, phase, is_outlier, spread_known_period), "
        "filed_is_leveraged as is_leveraged"
    )
    return score_months(panel, dbt.ref("monthly_pd_models"), refits, settings)
