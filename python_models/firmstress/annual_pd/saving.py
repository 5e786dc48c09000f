"""The file of a saved PD model: JSON with a format version, a model card and a checksum."""

import json
from pathlib import Path
from typing import Any, Literal

import pyarrow as pa
from pydantic import BaseModel, ValidationError

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.reference import REFERENCE
from firmstress.estimators.trees import TRY_LOADING
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import records
from firmstress.warehouse.saved_files import COPY_AGAIN, FROZEN_SCHEMA, read_verified, with_checksum
from firmstress.warehouse.setting_types import Definition
from firmstress.warehouse.settings import Settings

FORMAT = "firmstress.pd_model"
FORMAT_VERSION = 1


class Card(BaseModel, frozen=True):
    """What a saved model was fitted on, and how well it did on held-out rows."""

    name: str
    is_champion: bool
    definition: Definition
    is_synthetic: bool
    package_version: str
    first_year: int
    last_year: int
    firm_years: int
    defaults: int
    held_out_auc: float
    # None for the reference, whose held-out country has another level.
    held_out_log_score: float | None
    long_run_default_rate: float | None
    missing_shares: dict[str, float]
    # Evenly spaced quantiles of the held-out PDs, against which a new population is compared.
    pd_quantiles: list[float]


class SavedModel(BaseModel, frozen=True):
    format: Literal["firmstress.pd_model"] = "firmstress.pd_model"
    format_version: int = FORMAT_VERSION
    card: Card
    model: PdModel

    def to_text(self) -> str:
        return with_checksum(self.model_dump(mode="json"))


def read_frozen(settings: Settings) -> pa.Table:
    """Read and verify the saved models that `frozen_models` names, into a row per file."""
    if settings.frozen_models is None:
        return records([], FROZEN_SCHEMA)
    place = Path(settings.frozen_models)
    paths = sorted(place.glob("[!.]*.json")) if place.is_dir() else [place]
    if not paths or not paths[0].exists():
        raise UserError(
            f"Setting 'frozen_models' is {place}, where there is no saved model. Point it at a "
            "copy of an earlier build's models folder, or at one .json file from it."
        )
    rows = [_read(path) for path in paths]
    names = {row["model"] for row in rows}
    builds = {(row["definition"], row["last_year"]) for row in rows if row["model"] != REFERENCE}
    if len(names) < len(rows) or len(builds) > 1:
        raise UserError(
            f"{place} holds models from different builds, or two of one name. "
            "Keep one build's files there, or name one file in 'frozen_models'."
        )
    return records(rows, FROZEN_SCHEMA)


def _read(path: Path) -> dict[str, Any]:
    content, checksum = read_verified(path, FORMAT, FORMAT_VERSION, "a saved PD model")
    try:
        saved = SavedModel.model_validate(content, context=TRY_LOADING)
    except ValidationError as invalid:
        raise UserError(
            f"{path} is damaged at {invalid.errors()[0]['loc']}. {COPY_AGAIN}"
        ) from None
    # The reference was fitted on none of the user's years or outcomes.
    is_own = saved.card.name != REFERENCE
    return {
        "model": saved.card.name,
        "source_file": path.name,
        "sha256": checksum,
        "definition": saved.card.definition if is_own else None,
        "last_year": saved.card.last_year if is_own else None,
        "saved_model": json.dumps(content),
    }
