"""Reads the tables that SQL prepares for the PD models."""

from collections.abc import Collection

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.folds import TRAINING_SAMPLE
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.saving import SavedModel
from firmstress.estimators.features import MACRO_PREFIX, Feature
from firmstress.warehouse.settings import Settings

# Whether the firm defaulted in the year of the accounts: the paper's lagged default.
IN_DEFAULT = "is_in_default"


def with_covariates(
    panel: DuckDBPyRelation, settings: Settings, unused: Collection[str] = ()
) -> pd.DataFrame:
    """Read the panel as a frame, with a column for each of the user's own features.

    SQL passes those features as one list. Numbers that are `unused` stay in DuckDB.
    """
    own = [
        f'covariates[{at}] as "input_{name}"' for at, name in enumerate(settings.pd_covariates, 1)
    ]
    # Under its own name, so that a frozen model is never given another variable.
    if settings.macro_covariate:
        own.append(f'macro_covariate as "{MACRO_PREFIX}{settings.macro_covariate}"')
    types = dict(zip(panel.columns, map(str, panel.types), strict=True))
    numbers = [name for name in sorted(unused) if types.get(name) == "DOUBLE"]
    left_out = ["covariates", "macro_covariate", *numbers]
    columns = [f"* exclude ({', '.join(left_out)})", *own]
    frame: pd.DataFrame = panel.project(", ".join(columns)).df()
    return frame


def training_sample(panel: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows that the PD models learn from, in the same order on every run."""
    return panel.filter(f"sample = '{TRAINING_SAMPLE}'").order("firm_id, fiscal_year")


def read_catalogue(catalogue: DuckDBPyRelation) -> list[Feature]:
    rows = catalogue.order("feature").select("feature", "families", "direction", "expression")
    return [Feature(*row) for row in rows.fetchall()]


def read_models(models: DuckDBPyRelation) -> dict[str, PdModel]:
    rows = models.filter("saved_model is not null").order("model").select("model", "saved_model")
    return {name: SavedModel.model_validate_json(text).model for name, text in rows.fetchall()}


def read_champion(models: DuckDBPyRelation) -> PdModel | None:
    return next(iter(read_models(models.filter("is_champion")).values()), None)
