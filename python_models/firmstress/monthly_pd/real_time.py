"""Refits the monthly models through history, to score each month on what was known then."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.panels import batches_of, on_basis, ratios_in, registry_rows, thinned
from firmstress.monthly_pd.specifications import MODELS, REGISTRY, CellModel, Rows, Specifications
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import floats, stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_HORIZON = 12
_MOST_ROWS = 100_000
_SCHEMA = pa.schema(
    dict.fromkeys(["firm_key", "period", "fit_period", "earlier_fit_period"], pa.int32())
    | dict.fromkeys([*MODELS, REGISTRY, "earlier_model_3"], pa.float64())
)


def score_in_real_time(months: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Score each month with the models as last fitted by then. Months before any fit get no row.

    `earlier_model_3` is from the fit before that, which shows what refitting changed.
    """
    ((first, last),) = months.aggregate("min(period), max(period)").fetchall()
    tables, fits, link = [_SCHEMA.empty_table()], [], settings.monthly_link
    periods = [] if first is None else [*_fit_periods(first, last), last + 1]
    for start, end in pairwise(periods):
        if fit := _Fit.known_by(start, months, settings):
            fits.append(fit)
        if not fits:
            continue
        for batch in batches_of(months.filter(f"period >= {start} and period < {end}")):
            rows = on_basis(batch, "filed")
            scores = rows[["firm_key", "period"]].join(fits[-1].scores(rows, link))
            if len(fits) > 1:
                scores = scores.join(
                    fits[-2].scores(rows, link, ["model_3"]).add_prefix("earlier_")
                )
            tables.append(stack([scores], _SCHEMA))
    return pa.concat_tables(tables)


def _fit_periods(first: int, last: int) -> Iterator[int]:
    """The months of refitting: whenever the known history has doubled, and at least yearly."""
    known = 1
    while (period := first + known - 1 + _HORIZON) <= last:
        yield period
        known += min(known, 12)


@dataclass(frozen=True)
class _Limits:
    """What `monthly_pd_limits` finds in all years, here for the months known at one time."""

    lowest: pd.Series
    highest: pd.Series
    means: pd.Series
    median_leverage: float

    @classmethod
    def of(cls, ratios: pd.DataFrame, leverage: pd.Series, share: float) -> Self:
        ratios = ratios.dropna(axis="columns", how="all")
        ends = np.nanquantile(ratios, [share, 1 - share], axis=0, method="inverted_cdf")
        lowest, highest = (pd.Series(each, ratios.columns) for each in ends.reshape(2, -1))
        means = ratios.mask(ratios.lt(lowest) | ratios.gt(highest)).mean()
        return cls(lowest, highest, means, leverage.median())

    def is_outlier(self, rows: pd.DataFrame) -> pd.Series:
        ratios = rows[self.means.index]
        return (ratios.lt(self.lowest) | ratios.gt(self.highest)).any(axis="columns")

    def apply(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Hold each ratio within its limits, fill in its mean, and class the firm's leverage."""
        held = {
            name: np.nan_to_num(
                floats(rows[name]).clip(self.lowest[name], self.highest[name]), nan=self.means[name]
            )
            for name in self.means.index
        }
        return rows.assign(**held, is_leveraged=rows["leverage"] > self.median_leverage)


@dataclass(frozen=True)
class _Fit:
    """The monthly models as they could be fitted in one month."""

    period: int
    limits: _Limits
    models: Mapping[str, CellModel]

    @classmethod
    def known_by(cls, period: int, months: DuckDBPyRelation, settings: Settings) -> Self | None:
        """Fit all models on the outcomes and statements known by `period`, if they are enough."""
        known = months.filter(f"sample = 'training' and period <= {period - _HORIZON}")
        rows, ratios = thinned(known, _MOST_ROWS).df(), ratios_in(months.columns)
        if rows.empty:
            return None
        filed, spread = on_basis(rows, "filed"), on_basis(rows, "spread")
        # The paper's monthly accounts need the year's closing statement, which may be unfiled.
        is_unfiled = rows["spread_known_period"].astype(float) > period
        for name in (*ratios, "leverage"):
            spread[name] = spread[name].mask(is_unfiled, filed[name])
        limits = _Limits.of(spread[ratios], spread["leverage"], settings.monthly_outlier_share)
        ratios = list(limits.means.index)
        paper = Rows.of(limits.apply(spread[~limits.is_outlier(spread)]), ratios)
        registry = registry_rows(limits.apply(filed), ratios)
        jobs = [
            lambda: Specifications(paper, settings).fit(),
            lambda: {REGISTRY: Specifications(registry, settings).controlled()},
        ]
        try:
            fitted = run_jobs("monthly PD in real time", jobs, settings, stay_local=True)
        except NotEstimableError:
            return None
        return cls(period, limits, {name: own[0] for each in fitted for name, own in each.items()})

    def scores(
        self, rows: pd.DataFrame, link: str, names: Sequence[str] = (*MODELS, REGISTRY)
    ) -> pd.DataFrame:
        held = self.limits.apply(rows)
        pds = {name: self.models[name].pds(held, link) for name in names}
        return pd.DataFrame(pds, rows.index).assign(fit_period=self.period)
