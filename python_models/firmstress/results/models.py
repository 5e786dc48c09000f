"""The files of the fitted PD models with their cards, and of the other fitted parts."""

import json
from collections.abc import Sequence

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.cards import describe
from firmstress.annual_pd.saving import SavedModel
from firmstress.warehouse.parts import file_of


def model_files(models: DuckDBPyRelation, performance: pd.DataFrame) -> dict[str, bytes]:
    """Each fitted model and its card, by its path in the output folder."""
    fitted = models.filter("saved_model is not null").select("model", "saved_model", "cautions")
    files: dict[str, bytes] = {}
    for name, text, cautions in fitted.fetchall():
        saved = SavedModel.model_validate_json(text)
        card = describe(saved, performance[performance["model"] == name], cautions)
        files |= {f"models/{name}.json": text.encode(), f"models/{name}.md": card.encode()}
    return files


def part_files(tables: Sequence[DuckDBPyRelation]) -> dict[str, bytes]:
    """Each part in the tables' column `saved_part`, by its path in the output folder."""
    saved = (table.filter("saved_part is not null").select("saved_part") for table in tables)
    texts = [text for each in saved for (text,) in each.fetchall()]
    return {f"models/{file_of(json.loads(text)['part'])}": text.encode() for text in texts}
