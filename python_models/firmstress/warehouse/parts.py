"""Saves and reads the fitted parts other than the annual PDs, a file each in `models/parts`."""

import json
from pathlib import Path
from typing import Any, ClassVar, Self

from duckdb import DuckDBPyRelation
from pydantic import BaseModel, ValidationError

from firmstress import __version__
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.saved_files import COPY_AGAIN, read_verified, with_checksum

FORMAT = "firmstress.model_part"
FORMAT_VERSION = 1
FOLDER = "parts"
NAMES = ("intensities", "monthly_pd", "stress_slopes")


class Part(BaseModel, frozen=True, ser_json_inf_nan="strings"):
    """A fitted part. A subclass sets `name`, and its fields are what the file holds.

    A model saves it by putting `to_text` in a column `saved_part`, which publishing reads.
    """

    name: ClassVar[str]

    def to_text(self, is_synthetic: bool) -> str:
        return with_checksum(
            {
                "format": FORMAT,
                "format_version": FORMAT_VERSION,
                "part": self.name,
                "package_version": __version__,
                "is_synthetic": is_synthetic,
                "content": json.loads(self.model_dump_json()),
            }
        )

    @classmethod
    def frozen_in(cls, frozen: DuckDBPyRelation, is_synthetic: bool) -> Self | None:
        """This part among the rows of `pd_frozen`, or None if it is to be fitted.

        `is_synthetic` is of this run's data.
        """
        own = frozen.filter(f"model = '{cls.name}' and saved_part is not null")
        for (text,) in own.select("saved_part").fetchall():
            saved = json.loads(text)
            if saved.get("is_synthetic") and not is_synthetic:
                raise cls.unsuitable("was fitted on synthetic data, and this run's is real")
            try:
                return cls.model_validate(saved.get("content"))
            except ValidationError as invalid:
                raise UserError(
                    f"{file_of(cls.name)} in 'frozen_models' is damaged at "
                    f"{invalid.errors()[0]['loc']}. {COPY_AGAIN}"
                ) from None
        return None

    @classmethod
    def unsuitable(cls, reason: str, remedy: str = "") -> UserError:
        """The error for a frozen part that does not suit this run. `reason` follows its name."""
        removal = f"{remedy}, or remove" if remedy else "Remove"
        return UserError(
            f"{file_of(cls.name)} in 'frozen_models' {reason}. {removal} that file, so that this "
            "part is fitted again."
        )


def file_of(name: str) -> str:
    """A part's path in a folder of models."""
    return f"{FOLDER}/{name}.json"


def read_parts(models: Path) -> list[dict[str, Any]]:
    """Read and verify the parts in a folder of models, into rows of `pd_frozen`."""
    rows = []
    for path in sorted(models.glob(file_of("[!.]*"))):
        content, checksum = read_verified(path, FORMAT, FORMAT_VERSION, "a saved part of a model")
        name = content.get("part")
        if name not in NAMES:
            raise UserError(f"{path} holds '{name}', which this release lacks. Upgrade firmstress.")
        if name != path.stem:
            raise UserError(f"{path} must be named {name}.json. Rename it, or move it away.")
        row = {"model": name, "source_file": file_of(name), "sha256": checksum}
        rows.append(row | {"saved_part": json.dumps(content)})
    return rows
