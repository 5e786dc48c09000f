"""Refits the monthly models through history, on what was known at each time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from pydantic import BaseModel

from firmstress.monthly_pd.panels import (
    Columns,
    conduct_in,
    fetch,
    in_order,
    on_basis,
    ratios_in,
    registry_rows,
    stride_for,
)
from firmstress.monthly_pd.rows import Rows
from firmstress.monthly_pd.specifications import MODELS, REGISTRY, CellModel, Specifications
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Flags, records, sum_of_hashes
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_HORIZON = 12
_MOST_ROWS = 100_000
# The samples of several refits are read in one scan, up to about this many rows.
_MOST_ROWS_READ = 3_000_000
_SCHEMA = pa.schema({"refit": pa.string()})


class Limits(BaseModel, frozen=True):
    """What `monthly_pd_limits` finds in all years, here for the months known at one time."""

    ends: dict[str, tuple[float, float]]
    means: dict[str, float]
    # None if no borrower's leverage is known.
    median_leverage: float | None

    @classmethod
    def of(cls, months: Columns, ratios: Sequence[str], share: float) -> Self:
        known = {name: months[name][~np.isnan(months[name])] for name in (*ratios, "leverage")}
        ends, means, leverage = {}, {}, known.pop("leverage")
        for name, values in known.items():
            if len(values):
                low, high = np.quantile(values, [share, 1 - share], method="inverted_cdf")
                ends[name] = low, high
                means[name] = values[(values >= low) & (values <= high)].mean()
        median = np.median(leverage) if len(leverage) else None
        return cls(ends=ends, means=means, median_leverage=median)

    def is_outlier(self, months: Columns) -> Flags:
        beyond = np.zeros(len(months["leverage"]), bool)
        for name, (low, high) in self.ends.items():
            beyond |= (months[name] < low) | (months[name] > high)
        return beyond

    def apply(self, months: Columns) -> Columns:
        """Hold each ratio within its limits, fill in its mean, and class the firm's leverage."""
        held = {name: months[name].clip(*ends) for name, ends in self.ends.items()}
        for name, values in held.items():
            values[np.isnan(values)] = self.means[name]
        median = np.inf if self.median_leverage is None else self.median_leverage
        return months | held | {"is_leveraged": months["leverage"] > median}


class Refit(BaseModel, frozen=True):
    """The monthly models as they could be fitted in one month."""

    period: int
    limits: Limits
    models: dict[str, CellModel]


def refit_through_history(
    months: DuckDBPyRelation, settings: Settings, cache: ResultCache
) -> pa.Table:
    """A row with the `Refit` of each month of refitting in which enough was known."""
    ((first, last),) = months.aggregate("min(period), max(period)").fetchall()
    periods = [] if first is None else list(_fit_periods(first, last))
    if not periods:
        return _SCHEMA.empty_table()
    history = _History(months.filter("sample = 'training'"))

    def refit_together(wanted: list[int]) -> list[pa.Table]:
        samples = history.samples(wanted)
        jobs = [partial(_refit, samples, period, settings) for period in wanted]
        return run_jobs("monthly PD in real time", jobs, settings, stay_local=True)

    def refit(places: list[int]) -> list[pa.Table]:
        groups = history.in_groups([periods[at] for at in places])
        return [each for group in groups for each in refit_together(group)]

    return pa.concat_tables(cache.together(list(map(history.summary, periods)), refit))


def _fit_periods(first: int, last: int) -> Iterator[int]:
    """The months of refitting: whenever the known history has doubled, and at least yearly."""
    known = 1
    while (period := first + known - 1 + _HORIZON) <= last:
        yield period
        known += min(known, 12)


@dataclass(frozen=True)
class _Samples:
    """The rows that some refits take, in order of firm and month."""

    months: Columns
    ratios: Sequence[str]
    # By month of refitting.
    strides: dict[int, int]

    def known_by(self, period: int) -> Columns:
        """A sample of the rows whose outcomes were known by `period`."""
        is_drawn = self.months["turn"] % self.strides[period] == 0
        is_drawn &= self.months["period"] <= period - _HORIZON
        months = _taken(self.months, np.flatnonzero(is_drawn))
        # The paper's monthly accounts need the year's closing statement, which may be unfiled.
        is_filed = months.pop("spread_known_period") <= period
        return months | {
            f"spread_{name}": np.where(is_filed, months[f"spread_{name}"], months[f"filed_{name}"])
            for name in (*self.ratios, "leverage")
        }


class _History:
    """The training rows, as they were known in any month."""

    def __init__(self, training: DuckDBPyRelation) -> None:
        self.ratios = ratios_in(training.columns)
        values = [*self.ratios, "leverage"]
        filed, spread = ([f"{basis}_{n}" for n in values] for basis in ("filed", "spread"))
        read = ["industry", "outcome", *filed, *conduct_in(training.columns)]
        self._training, self._columns = training, ["firm_key", "period", *read, *spread]
        # A borrower's key only orders the rows.
        row = ["firm_id", "period"]
        self._groups = training.aggregate(
            f"""period, spread_known_period, count(*), count(*) filter (outcome),
            {sum_of_hashes([*row, "phase", *read])}, {sum_of_hashes([*row, *spread])}"""
        ).fetchall()

    def summary(self, period: int) -> tuple[int, ...]:
        """`period`, the counts of rows and defaults known by then, and hashes of all they hold."""
        groups = [each[1:] for each in self._groups if each[0] <= period - _HORIZON]
        spread = sum(each[-1] for each in groups if each[0] is not None and each[0] <= period)
        return (period, *(sum(each[at] for each in groups) for at in (1, 2, 3)), spread)

    def in_groups(self, periods: list[int]) -> list[list[int]]:
        """The months of refitting, in groups whose samples fit in memory together."""
        rows = sum(self.summary(period)[1] / self._stride(period) for period in periods)
        size = math.ceil(len(periods) / (1 + rows // _MOST_ROWS_READ))
        return [periods[first : first + size] for first in range(0, len(periods), size)]

    def samples(self, periods: list[int]) -> _Samples:
        strides = {period: self._stride(period) for period in periods}
        is_taken = " or ".join(
            f"period <= {period - _HORIZON} and (phase + period) % {stride} = 0"
            for period, stride in strides.items()
        )
        known_in = "cast(spread_known_period as float) as spread_known_period"
        columns = ", ".join([*self._columns, "phase + period as turn", known_in])
        months = in_order(fetch(self._training.filter(is_taken).project(columns)))
        return _Samples(months, self.ratios, strides)

    def _stride(self, period: int) -> int:
        _, rows, defaults, *_ = self.summary(period)
        return stride_for(rows, defaults, _MOST_ROWS)


def _refit(samples: _Samples, period: int, settings: Settings) -> pa.Table:
    """Fit all models on the outcomes and statements known by `period`, if they are enough."""
    months = samples.known_by(period)
    filed, spread = on_basis(months, "filed"), on_basis(months, "spread")
    limits = Limits.of(spread, samples.ratios, settings.monthly_outlier_share)
    ratios = list(limits.means)
    usual = {
        name: spread[name] for name in ("firm_key", "industry", "outcome", "leverage", *ratios)
    }
    usual = _taken(usual, np.flatnonzero(~limits.is_outlier(spread)))
    try:
        paper = Specifications(Rows.of(limits.apply(usual), ratios), settings)
        models = {name: paper.model(name) for name in MODELS}
        registry = Specifications(registry_rows(limits.apply(filed), ratios), settings)
        models[REGISTRY] = registry.model(REGISTRY)
    except NotEstimableError:
        return _SCHEMA.empty_table()
    refit = Refit(period=period, limits=limits, models=models)
    return records([{"refit": refit.model_dump_json()}], _SCHEMA)


def _taken(months: Columns, places: np.ndarray) -> Columns:
    return {name: each.take(places) for name, each in months.items()}
