"""What all files of saved models share: JSON with a format, its version and a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

import pyarrow as pa

from firmstress.warehouse.errors import UserError

COPY_AGAIN = "Copy it again from the models folder of the build that wrote it."
# The rows of `pd_frozen`. A PD model has a `saved_model`, and any other part a `saved_part`.
FROZEN_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "source_file": pa.string(),
        "sha256": pa.string(),
        "definition": pa.string(),
        "last_year": pa.int32(),
        "saved_model": pa.string(),
        "saved_part": pa.string(),
    }
)


def with_checksum(content: dict[str, Any]) -> str:
    """The text of a file with this content."""
    return json.dumps({"sha256": _checksum(content), **content})


def read_verified(path: Path, form: str, version: int, what: str) -> tuple[dict[str, Any], str]:
    """A file's content and checksum, if it is unchanged, and of this format and version."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as failure:
        raise UserError(f"{path} cannot be read as JSON: {failure}. {COPY_AGAIN}") from None
    if not isinstance(content, dict) or content.get("format") != form:
        raise UserError(f"{path} is not {what}. Move it out of 'frozen_models'.")
    if content.get("format_version") != version:
        raise UserError(
            f"{path} has format version {content.get('format_version')}, and this release reads "
            f"up to {version}. Upgrade firmstress."
        )
    checksum = content.pop("sha256", None)
    if checksum != _checksum(content):
        raise UserError(
            f"{path} has changed since it was saved: its checksum is wrong. {COPY_AGAIN}"
        )
    return content, checksum


def _checksum(content: dict[str, Any]) -> str:
    # Spacing does not count. The order of keys does, since it is the order of the columns.
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()
