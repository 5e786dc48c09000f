"""Ratios and PDs for simulated years, a batch of draws at a time so that memory stays flat."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
from pandas import DataFrame

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import IN_DEFAULT
from firmstress.estimators.features import MACRO_PREFIX, Feature
from firmstress.intake.accounts import ACCOUNTS
from firmstress.stress.analogues import Analogues
from firmstress.stress.paths import Path
from firmstress.stress.simulation import Simulator, Year
from firmstress.warehouse.frames import Floats, floats

_BATCH_ROWS = 70_000
# Firms times draws. A mean or percentile of this many has little simulation error.
_ROWS_FOR_TOTALS = 100_000
# The accounts that the simulation leaves out keep their share of assets, or else of liabilities.
_LIABILITIES = {name for name, account in ACCOUNTS.items() if account["side"] == "liability"}


@dataclass(frozen=True)
class Scoring:
    """A PD model, with what it needs to score simulated years."""

    model: PdModel
    catalogue: Sequence[Feature]
    # The firms' features in the starting year, in the simulator's order.
    start: pd.DataFrame
    # Insolvency ends a firm's story, whereas arrears come and go.
    is_absorbing: bool

    @cached_property
    def starting_pd(self) -> Floats:
        return self.model.predict(self.start)


@dataclass(frozen=True)
class Projector:
    """Runs a simulator along a scenario, and adds ratios and PDs to its accounts."""

    simulator: Simulator | Analogues
    scoring: Scoring | None

    def leaning(self, lean: int) -> "Projector":
        """A copy whose draws put the economy's effects at the harsher (-1) or milder (1) end."""
        if not isinstance(self.simulator, Analogues):
            return self
        return replace(self, simulator=replace(self.simulator, lean=lean))

    def for_many_scenarios(self) -> "Projector":
        if not isinstance(self.simulator, Analogues):
            return self
        return replace(self, simulator=self.simulator.for_many_scenarios())

    def for_totals(self) -> "Projector":
        """A copy with only as many draws as figures for the whole economy need.

        Single firms need more.
        """
        settings = self.simulator.settings
        enough = max(2, -(-_ROWS_FOR_TOTALS // max(len(self.simulator.firms), 1)))
        fewer = settings.model_copy(update={"stress_draws": min(settings.stress_draws, enough)})
        return replace(self, simulator=replace(self.simulator, settings=fewer))

    def years(
        self, path: Path, measures: Mapping[str, str], draws: range | None = None
    ) -> Iterator[pd.DataFrame]:
        """Project the firms along `path`, and yield a frame for each batch of draws and horizon.

        It has a row per `draw` and `firm` (its position). It holds the amounts, the `measures` and
        the chance of `survival`, and with a model the fields of `_Risk`. `is_there` picks rows by
        that chance. By default all draws are made.
        """
        draws = range(self.simulator.draws) if draws is None else draws
        step = max(1, _BATCH_ROWS // len(self.simulator.firms))
        batches = [draws[first : first + step] for first in range(0, len(draws), step)]
        with duckdb.connect(config={"threads": 1}) as session:
            for batch in batches or [range(0)]:
                yield from self._batch(session, path, batch, measures)

    def _batch(
        self,
        session: duckdb.DuckDBPyConnection,
        path: Path,
        draws: range,
        measures: Mapping[str, str],
    ) -> Iterator[pd.DataFrame]:
        firms, scoring = self.simulator.firms, self.scoring
        firm = np.tile(np.arange(len(firms)), len(draws) or 1)
        expressions = dict(measures)
        if scoring is not None:
            used = scoring.model.scalings
            projected = {
                f.name: f.expression for f in scoring.catalogue if f.expression and f.name in used
            }
            expressions |= projected
            held = scoring.start[scoring.model.inputs].iloc[firm].reset_index(drop=True)
            risk = _Risk.at_start(scoring, firm)
        read = set(re.findall(r"\b(?:now|before)\.(\w+)", " ".join(expressions.values())))
        opening = {
            name: floats(firms[name])[firm] for name in read | {"total_assets", "total_liabilities"}
        }
        before, retained, survival = opening, np.zeros(len(firm)), np.ones(len(firm))
        luck = self.simulator.luck(draws, 0) if isinstance(self.simulator, Analogues) else 0
        for year in self.simulator.years(path, draws):
            retained = retained + year.amounts["net_profit"]
            now = {name: _carried(name, opening, year, retained) for name in opening}
            values = _evaluate(session, expressions, now, before)
            frame = pd.DataFrame(
                year.amounts | {name: values[name] for name in measures}, copy=False
            ).assign(horizon=year.horizon, draw=np.repeat(draws or [0], len(firms)), firm=firm)
            stays = 1 if year.exit_chance is None else 1 - year.exit_chance
            survival = survival * stays
            if scoring is not None:
                if scoring.is_absorbing and year.exit_chance is not None:
                    survival = survival * (1 - risk.pd)
                moved = {name: values[name] for name in projected}
                moved |= {
                    name: year.macro_covariate for name in used if name.startswith(MACRO_PREFIX)
                }
                risk = risk.next(scoring, held.assign(**moved), stays, survival)
                frame = frame.assign(**vars(risk))
            yield frame.assign(survival=survival, is_there=luck < survival)
            before = now


@dataclass(frozen=True)
class _Risk:
    """Each firm's chances of default in one simulated year.

    Each but `never_defaulted` looks a year ahead.
    """

    # For a firm that is still there.
    pd: Floats
    chance_at_risk: Floats
    # The chance of being there with no default since the start, and then of the first one.
    never_defaulted: Floats
    first_default: Floats
    cumulative_pd: Floats
    expected_default: Floats
    # `pd` is the mean of two cases: the firm was in default during this year, or was not.
    chance_in_default: Floats
    pd_if_in_default: Floats
    pd_if_sound: Floats

    @classmethod
    def at_start(cls, scoring: Scoring, firm: np.ndarray) -> "_Risk":
        chance = scoring.starting_pd[firm]
        at_risk = 1.0 * (chance >= scoring.model.threshold)
        ones = np.ones(len(firm))
        return cls(chance, at_risk, ones, chance, chance, chance, 0 * ones, chance, chance)

    def next(
        self, scoring: Scoring, rows: DataFrame, stays: Floats | float, survival: Floats
    ) -> "_Risk":
        model = scoring.model
        is_lagged = IN_DEFAULT in model.scalings
        pds = model.predict_with(rows, IN_DEFAULT, [0.0, 1.0] if is_lagged else [0.0])
        marginal = if_sound = pds[0]
        at_risk = 1.0 * (if_sound >= model.threshold)
        if is_lagged:
            # Whether the firm defaulted this year is unknown, but last year's PD says how likely.
            marginal = self.pd * pds[1] + (1 - self.pd) * if_sound
            at_risk = self.pd * (pds[1] >= model.threshold) + (1 - self.pd) * at_risk
        sound = (self.never_defaulted - self.first_default) * stays
        first = sound * if_sound
        expected = first if scoring.is_absorbing else survival * marginal
        cases = (self.pd * (not scoring.is_absorbing), pds[-1], if_sound)
        return _Risk(marginal, at_risk, sound, first, self.cumulative_pd + first, expected, *cases)


def _carried(name: str, opening: Mapping[str, Floats], year: Year, retained: Floats) -> Floats:
    if name in year.amounts:
        return year.amounts[name]
    if name in ("retained_earnings", "paid_in_capital"):
        return opening[name] + retained * (name == "retained_earnings")
    total = "total_liabilities" if name in _LIABILITIES else "total_assets"
    growth = np.divide(
        year.amounts[total], opening[total], out=np.ones(len(retained)), where=opening[total] > 0
    )
    return np.asarray(opening[name] * growth)


def _evaluate(
    session: duckdb.DuckDBPyConnection,
    expressions: Mapping[str, str],
    now: Mapping[str, Floats],
    before: Mapping[str, Floats],
) -> dict[str, Floats]:
    """Evaluate SQL `expressions` on this year's and last year's simulated accounts.

    DuckDB works out the project's own SQL, so that no ratio has a second definition.
    """
    if not expressions:
        return {}
    for alias, accounts in (("now", now), ("before", before)):
        table = pa.table({k: pa.array(v, from_pandas=True) for k, v in accounts.items()})
        session.register(alias, table)
    columns = ", ".join(f"cast({sql} as double) as {name}" for name, sql in expressions.items())
    result = session.sql(f"select {columns} from now positional join before").to_arrow_table()
    return {name: result[name].to_numpy() for name in expressions}
