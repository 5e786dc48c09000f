"""The file of a saved PD model: JSON with a format version, a model card and a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any, Literal

import pyarrow as pa
from pydantic import BaseModel, ValidationError

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.reference import REFERENCE
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import records
from firmstress.warehouse.settings import Definition, Settings

FORMAT = "firmstress.pd_model"
FORMAT_VERSION = 1

_FROZEN_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "source_file": pa.string(),
        "sha256": pa.string(),
        "definition": pa.string(),
        "last_year": pa.int32(),
        "saved_model": pa.string(),
    }
)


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
        content = self.model_dump(mode="json")
        return json.dumps({"sha256": _checksum(content), **content})


def read_frozen(settings: Settings) -> pa.Table:
    """Read and verify the saved models that `frozen_models` names, into a row per file."""
    if settings.frozen_models is None:
        return records([], _FROZEN_SCHEMA)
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
    return records(rows, _FROZEN_SCHEMA)


def _read(path: Path) -> dict[str, Any]:
    remedy = "Copy it again from the models folder of the build that wrote it."
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as failure:
        raise UserError(f"{path} cannot be read as JSON: {failure}. {remedy}") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise UserError(f"{path} is not a saved PD model. Move it out of 'frozen_models'.")
    if content.get("format_version") != FORMAT_VERSION:
        raise UserError(
            f"{path} has format version {content.get('format_version')}, and this release reads "
            f"up to {FORMAT_VERSION}. Upgrade firmstress."
        )
    checksum = content.pop("sha256", None)
    if checksum != _checksum(content):
        raise UserError(f"{path} has changed since it was saved: its checksum is wrong. {remedy}")
    try:
        saved = SavedModel.model_validate(content)
    except ValidationError as invalid:
        raise UserError(f"{path} is damaged at {invalid.errors()[0]['loc']}. {remedy}") from None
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


def _checksum(content: dict[str, Any]) -> str:
    # Spacing does not count. The order of keys does, since it is the order of the columns.
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()
