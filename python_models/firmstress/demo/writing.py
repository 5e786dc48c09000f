"""Writes the synthetic economy in the layout of the `files` source."""

from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from firmstress.intake.layouts import FILES, SQL_TYPES, Kind, Layout
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import digest, stack, stamp
from firmstress.warehouse.rules import code_digest, library_versions
from firmstress.warehouse.settings import Settings

_ARROW_TYPES = {
    "varchar": pa.string(),
    "double": pa.float64(),
    "integer": pa.int32(),
    "date": pa.date32(),
    "boolean": pa.bool_(),
}
_WRITERS = {"csv": pyarrow.csv.CSVWriter, "parquet": pyarrow.parquet.ParquetWriter}


def make_room(folder: Path) -> None:
    """Create the folder, and refuse one that already holds inputs."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        inputs = sorted(path for path in folder.iterdir() if path.stem.lower() in FILES)
    except OSError as failure:
        raise UserError(f"Cannot write to {folder}: {failure}. Choose another folder.") from None
    if inputs:
        raise UserError(
            f"{folder} already holds {inputs[0].name}, and the demo replaces no inputs. "
            "Choose an empty folder."
        )


def write_demo(folder: Path, firms: int, seed: int, file_format: str) -> Counter[str]:
    """Write the synthetic economy as one file per input, and return the rows in each."""
    # Every build imports this module, and the economy's libraries are slow to import.
    from firmstress.demo.economy import Economy

    folder.mkdir(parents=True, exist_ok=True)
    rows: Counter[str] = Counter()
    writers: dict[str, Any] = {}
    with ExitStack() as open_files:
        for name, frame in Economy(firms, seed).tables():
            table = stack([frame], _schema(FILES[name], frame))
            if name not in writers:
                path = str(folder / f"{name}.{file_format}")
                writers[name] = open_files.enter_context(_WRITERS[file_format](path, table.schema))
            writers[name].write_table(table)
            rows[name] += len(table)
    return rows


def _schema(layout: Layout, frame: pd.DataFrame) -> pa.Schema:
    names = [name for name in layout.columns if name in frame]
    if layout.further_columns == "variables":
        names = list(frame.columns)
    kinds = {name: layout.columns.get(name, Kind.NUMBER) for name in names}
    return pa.schema({name: _ARROW_TYPES[SQL_TYPES[kind]] for name, kind in kinds.items()})


def folder_to_read(settings: Settings) -> Path | None:
    """The folder of inputs: the user's if there is one, or one that holds the demo's."""
    if settings.source != "demo":
        return Path(settings.data) if settings.data else None
    folder = Path(settings.out) / "synthetic_inputs"
    record = Path(settings.out) / "cache" / "synthetic_inputs.txt"

    def state() -> bytes:
        files = [(path.name, stamp(path)) for path in sorted(folder.glob("*"))]
        rules = (settings.demo_firms, settings.seed, code_digest(), library_versions())
        return digest(rules, files).encode()

    if not record.is_file() or record.read_bytes() != state():
        write_demo(folder, settings.demo_firms, settings.seed, "parquet")
        record.parent.mkdir(exist_ok=True)
        record.write_bytes(state())
    return folder
