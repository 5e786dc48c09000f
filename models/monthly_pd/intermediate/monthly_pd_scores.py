"""Scores borrowers with the monthly models, a column per PD. A row per firm and month."""

from typing import Any

from firmstress.monthly_pd.scoring import score_months
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.steps import first_year_to_build


def model(dbt: Any, session: Any) -> Any:
    dbt.config(
        materialized="firmstress_table",
        meta={
            "year": "period // 12",
            "dates": {
                "monthly_pd_values": "year",
                "monthly_pd_real_time": "cast(refit ->> 'period' as integer) // 12",
            },
        },
    )
    settings = Settings.from_relation(dbt.ref("settings"))
    refits = [text for (text,) in dbt.ref("monthly_pd_real_time").fetchall()]
    fits = dbt.ref("monthly_pd_fits").union(dbt.ref("monthly_pd_registry_fit"))
    months = dbt.ref("monthly_pd_panel").filter(f"period >= {12 * first_year_to_build(session)}")
    panel = months.project(
        "* exclude (has_event, has_a_year_behind, phase, is_outlier, spread_known_period), "
        "filed_is_leveraged as is_leveraged"
    )
    return score_months(panel, fits, refits, settings)
