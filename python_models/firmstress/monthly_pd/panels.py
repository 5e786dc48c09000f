"""Reads borrowers' months from the warehouse, for fitting and scoring.

A ratio has a column for each basis, such as `filed_roa` and `spread_roa`. The terms from the
registry start with `conduct_`.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from pandas.api.types import union_categoricals

from firmstress.monthly_pd.rows import Rows
from firmstress.warehouse.frames import Integers

Columns = dict[str, Any]

_BATCH_ROWS = 100_000
_ROWS_PER_DEFAULT = 20
# Insolvency all but decides the outcome, and would have no finite coefficient without a prior.
_REGISTRY_PRIOR = 1.0


def ratios_in(columns: Iterable[str]) -> list[str]:
    """The names of the ratios that the models regress on. Leverage only splits firms in two."""
    names = [name.removeprefix("filed_") for name in columns if name.startswith("filed_")]
    return [name for name in names if name not in ("leverage", "is_leveraged")]


def conduct_in(columns: Iterable[str]) -> list[str]:
    """The names of the terms from the registry."""
    return [name for name in columns if name.startswith("conduct_")]


def on_basis(months: Mapping[str, Any], basis: str) -> Columns:
    """The months with the ratios of one basis under their plain names."""
    own = [name for name in months if name.startswith(f"{basis}_")]
    return {**months, **{name.removeprefix(f"{basis}_"): months[name] for name in own}}


def columns_of(months: pa.Table | pa.RecordBatch) -> Columns:
    """An array for each column. Text becomes categories, and a missing number NaN."""
    return {
        name: pd.Categorical(each.dictionary_encode().to_pandas())
        if pa.types.is_string(each.type)
        else each.to_numpy(zero_copy_only=False)
        for name, each in zip(months.column_names, months.columns, strict=True)
    }


def fetch(months: DuckDBPyRelation) -> Columns:
    """All rows of `months`, as `columns_of` gives them. Only floats may be missing.

    The arrays grow in place, so that no more than a batch is held twice.
    """
    batches = months.to_arrow_reader(_BATCH_ROWS)
    columns = {n: each.copy() for n, each in columns_of(batches.schema.empty_table()).items()}
    texts: dict[str, list[pd.Categorical]] = defaultdict(list)
    for batch in batches:
        for name, part in columns_of(batch).items():
            if isinstance(part, pd.Categorical):
                texts[name].append(part)
            else:
                whole, start = columns[name], len(columns[name])
                whole.resize(start + len(part), refcheck=False)
                whole[start:] = part
    return columns | {
        name: union_categoricals(parts, sort_categories=True) for name, parts in texts.items()
    }


def in_order(months: Columns, *, by_cell: bool = False) -> Columns:
    """Sort in place by firm and month. `by_cell` gives the order of `Rows`, to save it a copy."""
    cells = 2 * months["industry"].codes.astype(np.int32) + months["is_leveraged"] if by_cell else 0
    order = order_of(months["firm_key"], months["period"], cells)
    for name, each in months.items():
        months[name] = each.take(order)
    return months


def order_of(firms: Integers, periods: Integers, cells: Integers | int = 0) -> Integers:
    """The places of rows by cell, firm and month. One key sorts faster than three."""
    keys = np.full(len(firms), cells, np.int64)
    for part in (firms, periods):
        keys *= int(part.max(initial=0)) + 1
        keys += part
    return keys.argsort(kind="stable")


def stride_for(rows: int, defaults: int, most_rows: int) -> int:
    """The n for which every n-th month of each borrower leaves about `most_rows` at most.

    Neighbouring months share their statement and most of their outcome, so little is lost. More
    rows stay where defaults are under one in twenty, to keep as many of them.
    """
    return max(1, math.ceil(min(rows, _ROWS_PER_DEFAULT * defaults) / most_rows))


def registry_rows(months: Columns, ratios: Sequence[str]) -> Rows:
    """The training rows of the registry's model, which adds the borrower's record to the ratios."""
    return Rows.of(months, [*ratios, *conduct_in(months)], _REGISTRY_PRIOR)
