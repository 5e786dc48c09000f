"""Writes the fitted PD models and their cards to the output folder. A row per file written."""

from typing import Any

from firmstress.results.models import publish_models
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    dbt.ref("published_marts")
    models = dbt.ref("annual_pd_models").filter("saved_model is not null")
    return publish_models(models, dbt.ref("model_performance").df(), settings)
