"""The files of the fitted PD models and their cards."""

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.cards import describe
from firmstress.annual_pd.saving import SavedModel


def model_files(models: DuckDBPyRelation, performance: pd.DataFrame) -> dict[str, bytes]:
    """Each fitted model and its card, by its path in the output folder."""
    fitted = models.filter("saved_model is not null").select("model", "saved_model", "cautions")
    files: dict[str, bytes] = {}
    for name, text, cautions in fitted.fetchall():
        saved = SavedModel.model_validate_json(text)
        card = describe(saved, performance[performance["model"] == name], cautions)
        files |= {f"models/{name}.json": text.encode(), f"models/{name}.md": card.encode()}
    return files
