"""Reads the data sets of Stata and SAS."""

import struct
import warnings
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyreadstat
from duckdb import DuckDBPyConnection

from firmstress.intake.code_pages import likeliest_code_page
from firmstress.intake.tables import Table, typed_table
from firmstress.warehouse.errors import UserError

_UNREADABLE = (
    *(ValueError, LookupError, OverflowError, StopIteration, struct.error),
    *(pyreadstat.ReadstatError, pyreadstat.PyreadstatError),
)


def statistical_table(
    session: DuckDBPyConnection, path: Path, where: str, encoding: str | None
) -> Table:
    status = path.stat()
    try:
        rows, assumed = _read(path, status.st_mtime_ns, status.st_size, encoding)
    except _UNREADABLE as fault:
        cause = str(fault).splitlines()[0].rstrip(".") if str(fault) else "it is cut short"
        raise UserError(
            f"{where} cannot be read: {cause}. Save it again in the format that its name says."
        ) from None
    return replace(typed_table(session.from_arrow(rows)), assumed_encoding=assumed)


# The header is asked for first, and then the rows.
@lru_cache(maxsize=1)
def _read(
    path: Path, _changed: int, _size: int, encoding: str | None
) -> tuple[pa.Table, str | None]:
    frame = _stata(path) if path.suffix.lower() == ".dta" else _sas(path, encoding)
    texts = [name for name in frame if pd.api.types.infer_dtype(frame[name]) == "bytes"]
    sample = b"\n".join(cell for name in texts for cell in frame[name].dropna().unique())
    assumed = None
    try:
        sample.decode(code_page := "utf-8")
    except UnicodeDecodeError:
        code_page = encoding or (assumed := likeliest_code_page(sample))
    for name in texts:
        frame[name] = frame[name].str.decode(code_page)
    return pa.Table.from_pandas(frame, preserve_index=False), assumed


def _sas(path: Path, encoding: str | None) -> pd.DataFrame:
    """A data set, in the encoding that it declares unless that fails."""
    try:
        return pd.DataFrame(pyreadstat.read_sas7bdat(path)[0])
    except (pyreadstat.ReadstatError, UnicodeError):
        if encoding is None:
            raise
        return pd.DataFrame(pyreadstat.read_sas7bdat(path, encoding=encoding)[0])


def _stata(path: Path) -> pd.DataFrame:
    """A data set with labels in place of codes, and text as bytes if it may not be UTF-8."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        frame = pd.read_stata(path, convert_categoricals=False)
        try:
            labelled = pd.read_stata(path, convert_dates=False)
        except ValueError:
            # Two codes share a label, so the codes say more.
            labelled = frame
    is_before_unicode = _is_before_unicode(path)
    for name in frame:
        if isinstance(labelled[name].dtype, pd.CategoricalDtype):
            # An amount whose only label is for "missing" stays a number.
            if all(isinstance(label, str) for label in labelled[name].cat.categories):
                frame[name] = labelled[name].astype("str")
        elif pd.api.types.is_string_dtype(frame[name]) and is_before_unicode:
            frame[name] = frame[name].str.encode("latin-1")
    return frame


def _is_before_unicode(path: Path) -> bool:
    """Whether Stata 13 or earlier wrote the file, whose text pandas takes for Latin-1."""
    with path.open("rb") as content:
        start = content.read(40)
    return not start.startswith(b"<stata_dta>") or b"<release>117" in start
