"""Reads borrowers' months from the warehouse, for fitting and scoring.

A ratio has a column for each basis, such as `filed_roa` and `spread_roa`. The terms from the
registry start with `conduct_`.
"""

import math
from collections.abc import Iterator, Sequence

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.specifications import Rows

_CONDUCT = "conduct_"
_BATCH_ROWS = 200_000
_ROWS_PER_DEFAULT = 20
# Insolvency all but decides the outcome, and would have no finite coefficient without a prior.
_REGISTRY_PRIOR = 1.0


def ratios_in(columns: Sequence[str]) -> list[str]:
    """The names of the ratios that the models regress on. Leverage only splits firms in two."""
    names = [name.removeprefix("filed_") for name in columns if name.startswith("filed_")]
    return [name for name in names if name not in ("leverage", "is_leveraged")]


def on_basis(months: pd.DataFrame, basis: str) -> pd.DataFrame:
    """The months with the ratios of one basis under their plain names."""
    own = [name for name in months.columns if name.startswith(f"{basis}_")]
    return months.assign(**{name.removeprefix(f"{basis}_"): months[name] for name in own})


def batches_of(months: DuckDBPyRelation) -> Iterator[pd.DataFrame]:
    for batch in months.project("* exclude (firm_id, sample)").to_arrow_reader(_BATCH_ROWS):
        yield batch.to_pandas(categories=["industry"])


def thinned(months: DuckDBPyRelation, most_rows: int) -> DuckDBPyRelation:
    """Every n-th month of each borrower, in order, to leave about `most_rows` at most.

    Neighbouring months share their statement and most of their outcome, so little is lost. More
    rows stay where defaults are under one in twenty, to keep as many of them.
    """
    ((rows, defaults),) = months.aggregate("count(*), count(*) filter (outcome)").fetchall()
    stride = max(1, math.ceil(min(rows, _ROWS_PER_DEFAULT * defaults) / most_rows))
    kept = months.filter(f"(firm_key + period) % {stride} = 0")
    return kept.project("* exclude (firm_id, sample)").order("firm_key, period")


def registry_rows(months: pd.DataFrame, ratios: Sequence[str]) -> Rows:
    """The training rows of the registry's model, which adds the borrower's record to the ratios."""
    conduct = [name for name in months.columns if name.startswith(_CONDUCT)]
    return Rows.of(months, [*ratios, *conduct], _REGISTRY_PRIOR)
