"""Adds ratios and PDs to simulated years."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd
from pandas import DataFrame

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import IN_DEFAULT
from firmstress.estimators.features import MACRO_PREFIX, Feature
from firmstress.intake.accounts import ACCOUNTS
from firmstress.stress.analogues import Analogues
from firmstress.stress.formulas import accounts_read, evaluate
from firmstress.stress.lazy import Lazy
from firmstress.stress.paths import Path
from firmstress.stress.simulation import Simulator, Year
from firmstress.warehouse.frames import Flags, Floats, floats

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

    @cached_property
    def formulas(self) -> dict[str, str]:
        """The SQL of each of the model's features that moves with the accounts."""
        used = self.model.scalings
        return {f.name: f.expression for f in self.catalogue if f.expression and f.name in used}

    @cached_property
    def _held(self) -> pd.DataFrame:
        held = self.start[[name for name in self.model.inputs if name not in self.formulas]]
        return held.astype(dict.fromkeys(held.select_dtypes(["str", "object"]), "category"))

    def features(
        self, year: Year, now: Mapping[str, Floats], before: Mapping[str, Floats]
    ) -> pd.DataFrame:
        """What the model reads in a simulated year, with a row per draw and then firm."""
        shape = len(year.draws), len(self.start)
        moved = {name: evaluate(sql, now, before) for name, sql in self.formulas.items()}
        moved |= dict.fromkeys(self._macro_features, year.macro_covariate)
        firm = np.tile(np.arange(shape[1]), shape[0])
        columns = {name: column.array.take(firm) for name, column in self._held.items()}
        spread = {name: np.broadcast_to(values, shape).ravel() for name, values in moved.items()}
        return pd.DataFrame(columns | spread, pd.RangeIndex(len(firm)), copy=False)

    @property
    def _macro_features(self) -> list[str]:
        return [name for name in self.model.scalings if name.startswith(MACRO_PREFIX)]


@dataclass(frozen=True)
class Projected:
    """One year of a batch of draws. It gives each value with a row per draw and a column per firm.

    The values are the amounts, the measures and the chance of `survival`, and with a PD model the
    fields of `_Risk`.
    """

    horizon: int
    draws: range
    firms: int
    values: Mapping[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return np.broadcast_to(self.values[name], (len(self.draws), self.firms))

    def __contains__(self, name: str) -> bool:
        return name in self.values


@dataclass(frozen=True)
class Projector:
    """Runs a simulator along a scenario, and adds ratios and PDs to its accounts."""

    simulator: Simulator | Analogues
    scoring: Scoring | None

    def keeping(self, rows: int) -> "Projector":
        """A copy for many scenarios, which keeps up to this many firm-years of its draws."""
        if not isinstance(self.simulator, Analogues):
            return self
        return replace(self, simulator=replace(self.simulator, rows_to_keep=rows))

    def for_totals(self) -> "Projector":
        """A copy with only as many draws as figures for the whole economy need.

        Single firms need more.
        """
        settings = self.simulator.settings
        enough = max(2, -(-_ROWS_FOR_TOTALS // max(len(self.simulator.firms), 1)))
        fewer = settings.model_copy(update={"stress_draws": min(settings.stress_draws, enough)})
        return replace(self, simulator=replace(self.simulator, settings=fewer))

    def project(
        self, path: Path, measures: Mapping[str, str], draws: range | None = None, lean: int = 0
    ) -> Iterator[Projected]:
        """Project the firms along `path`, and yield each batch of draws, year after year.

        `measures` are SQL formulas by name. By default all draws are made. `lean` is as in
        `Analogues.years`.
        """
        simulator, scoring = self.simulator, self.scoring
        formulas = " ".join([*measures.values(), *(scoring.formulas.values() if scoring else [])])
        read = accounts_read(formulas) | {"total_assets", "total_liabilities"}
        opening = {name: floats(simulator.firms[name]) for name in read}
        if isinstance(simulator, Analogues):
            years = simulator.years(path, draws or range(simulator.draws), lean)
        else:
            years = simulator.years(path)
        batch = None
        for year in years:
            if year.draws != batch:
                before: Mapping[str, Floats] = opening
                survival: Floats = np.ones(1)
                batch, risk = year.draws, scoring and _Risk.at_start(scoring)
            carried = opening.keys() - year.amounts.keys()
            makers = {name: partial(_carried, name, opening, year) for name in carried}
            if "retained_earnings" in carried:
                profit = year.amounts["net_profit"]
                makers["retained_earnings"] = partial(np.add, before["retained_earnings"], profit)
            now = Lazy(year.amounts, makers)
            stays = 1 if year.exit_chance is None else 1 - year.exit_chance
            survival = survival * stays
            if scoring and risk:
                if scoring.is_absorbing and year.exit_chance is not None:
                    survival = survival * (1 - risk.pd)
                risk = risk.next(scoring, scoring.features(year, now, before), stays, survival)
            values = Lazy(
                {"survival": survival} | (vars(risk) if risk else {}),
                {name: partial(year.amounts.__getitem__, name) for name in year.amounts}
                | {name: partial(evaluate, sql, now, before) for name, sql in measures.items()},
            )
            yield Projected(year.horizon, year.draws, len(simulator.firms), values)
            before = now

    def years(
        self, path: Path, measures: Mapping[str, str], draws: range | None = None
    ) -> Iterator[pd.DataFrame]:
        """All that `project` gives, as frames with a row per draw and then firm."""
        for year in self.project(path, measures, draws):
            columns = {name: year[name].ravel() for name in year.values}
            yield pd.DataFrame(columns).assign(horizon=year.horizon)

    def is_there(self, year: Projected) -> Flags:
        """Pick the firms that are left in each draw, by their chance of survival."""
        if not isinstance(self.simulator, Analogues):
            return year["survival"] > 0
        return self.simulator.luck(year.draws, 0) < year["survival"]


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
    def at_start(cls, scoring: Scoring) -> "_Risk":
        chance = scoring.starting_pd
        at_risk = 1.0 * (chance >= scoring.model.threshold)
        ones = np.ones(len(chance))
        return cls(chance, at_risk, ones, chance, chance, chance, 0 * ones, chance, chance)

    def next(
        self, scoring: Scoring, rows: DataFrame, stays: Floats | float, survival: Floats
    ) -> "_Risk":
        model = scoring.model
        is_lagged = IN_DEFAULT in model.scalings
        pds = model.predict_with(rows, IN_DEFAULT, [0.0, 1.0] if is_lagged else [0.0])
        pds = pds.reshape(len(pds), -1, len(scoring.start))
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


def _carried(name: str, opening: Mapping[str, Floats], year: Year) -> Floats:
    """An account that the simulation leaves out."""
    if name == "paid_in_capital" or np.isnan(opening[name]).all():
        return opening[name]
    total = "total_liabilities" if name in _LIABILITIES else "total_assets"
    has_total = opening[total] > 0
    growth = np.where(has_total, year.amounts[total], 1) / np.where(has_total, opening[total], 1)
    return np.asarray(opening[name] * growth)
