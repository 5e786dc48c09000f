"""The `draws` projection: each simulated year is a similar firm's, shifted by the scenario."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from firmstress.stress.donors import NEIGHBOURS, Donors
from firmstress.stress.effects import Carried, Economy, OrdinaryYear
from firmstress.stress.lazy import Lazy
from firmstress.stress.opening import Opening
from firmstress.stress.paths import COVARIATE, Path
from firmstress.stress.shocks import Shocks
from firmstress.stress.simulation import Year
from firmstress.stress.states import Amounts, State, amounts_in, amounts_of, moved, state_of
from firmstress.warehouse.frames import Floats, Integers, floats
from firmstress.warehouse.settings import Settings

# Irrational steps, one for each horizon, spread a firm's draws evenly whatever their number.
_STEPS = np.sqrt([p for p in range(2, 600) if all(p % d for d in range(2, p))]) % 1
# They keep their share of another account, as it is in the ordinary year.
_PARTS = {"inventory": "current_assets", "receivables": "current_assets"}
# Firms times draws. Draws are made in batches of about this many, so that memory stays flat.
_BATCH_ROWS = 70_000


class _Drawn(NamedTuple):
    """What a batch of draws brings in a year, whatever the scenario."""

    ordinary: OrdinaryYear
    last_debt: Floats
    exit_chance: Floats


class _Step(NamedTuple):
    """What a scenario brings in a year, by firm, whatever the draw."""

    horizon: int
    economy: Economy
    shocks: Shocks
    # Since last year.
    depreciation: Floats
    macro_covariate: Floats


@dataclass(frozen=True)
class Analogues:
    """Simulates firms' accounts by giving each the past years of similar firms, its donors.

    `firms` are those that `donors` was learned for, in the same order.
    """

    firms: pd.DataFrame
    donors: Donors
    # Of each firm's costs to a direct shock to its sales.
    cost_elasticity: Floats
    settings: Settings
    # How many simulated firm-years of the first draws to keep for the next scenario, at about 200
    # bytes each. That gives the same results sooner.
    rows_to_keep: int = 0
    kept: dict[range, list[_Drawn]] = field(default_factory=dict, init=False)

    @property
    def draws(self) -> int:
        return self.settings.stress_draws

    def of_firms(self, positions: Integers) -> Self:
        """A copy for only some of the firms, which have the same draws as before."""
        return replace(
            self,
            firms=self.firms.iloc[positions],
            donors=self.donors.of_firms(positions),
            cost_elasticity=self.cost_elasticity[positions],
        )

    def years(self, path: Path, draws: range, lean: int = 0) -> Iterator[Year]:
        """Yield the simulated accounts for each batch of these `draws`, and each year of `path`.

        A `lean` of -1 or 1 puts the economy's effects at the harsher or the milder end of their
        intervals.
        """
        steps, size = list(self._steps(path, lean)), max(1, _BATCH_ROWS // len(self.firms))
        for first in range(0, len(draws), size):
            batch = draws[first : first + size]
            last: Mapping[str, Floats] = self._fixed
            carried = Carried()
            for step, drawn in zip(steps, self._recalled(batch, len(steps)), strict=False):
                amounts, last, carried = self._accounts(step, drawn, last, carried)
                yield Year(
                    step.horizon, amounts, {}, step.macro_covariate, drawn.exit_chance, batch
                )

    def luck(self, draws: range, horizon: int) -> Floats:
        """Uniform numbers by draw and firm, which depend on no other firm and no scenario."""
        if horizon not in self._offsets:
            key = f"{self.settings.seed:012d}{horizon:04d}"
            firm_ids = self.firms["firm_id"].to_numpy(object)
            hashed = pd.util.hash_array(firm_ids, hash_key=key, categorize=False)
            self._offsets[horizon] = (hashed >> np.uint64(11)) / 2.0**53
        spread = np.add.outer(np.array(draws) * _STEPS[horizon], self._offsets[horizon])
        return np.asarray(spread - np.floor(spread))

    def _steps(self, path: Path, lean: int) -> Iterator[_Step]:
        """Work out the scenario for each sector, and spread it over the sector's firms."""
        sectors, own = pd.Categorical(self._sectors.categories), self._sectors.codes.astype(np.intp)

        def by_firm(values: Floats) -> Floats:
            return values[:1] if (values == values[0]).all() else values[own]

        last_depreciation: Floats = np.zeros(1)
        for (horizon, drivers), gaps in zip(
            path.years(sectors), self.donors.slopes.along(path.economy, sectors, lean), strict=True
        ):
            shocks = Shocks.of(drivers)
            yield _Step(
                horizon,
                Economy(*map(by_firm, vars(Economy.of(gaps)).values())),
                Shocks(*map(by_firm, vars(shocks).values())),
                by_firm(shocks.depreciation - last_depreciation),
                by_firm(drivers[COVARIATE]),
            )
            last_depreciation = shocks.depreciation

    def _accounts(
        self, step: _Step, drawn: _Drawn, last: Mapping[str, Floats], carried: Carried
    ) -> tuple[Lazy, Lazy, Carried]:
        """Turn an ordinary year into the scenario's, after the year `last`.

        Returns all its amounts, those that keep no earlier year in memory, and what is carried.
        """
        fixed, shocks, ordinary = self._fixed, step.shocks, drawn.ordinary.accounts
        changes = drawn.ordinary.changes_in(step.economy)

        def usual_costs() -> Floats:
            other_result = fixed["other_operating_share"] * ordinary["total_assets"]
            return ordinary["sales"] + other_result - ordinary["operating_profit"]

        if shocks.move_trading:
            # On the ordinary year, or a recession would make a shock cheaper.
            more_sales, more_costs = shocks.on_trading(
                ordinary["sales"], usual_costs(), self.cost_elasticity
            )
            changes = replace(
                changes,
                sales_growth=changes.sales_growth * np.exp(shocks.log_sales),
                sales=more_sales,
                operating_profit=changes.operating_profit + (more_sales - more_costs),
            )
        revalued: Floats = np.zeros(1)
        if step.depreciation.any():
            revalued = fixed["foreign_share"] * drawn.last_debt * step.depreciation
        new_debt = carried.borrowed + (revalued - carried.value_of_currency)
        dearer = self.settings.variable_rate_share * shocks.rate_change
        interest = np.maximum(fixed["interest_rate"] + dearer, 0) * new_debt
        changes = replace(
            changes,
            financial_costs=np.maximum(
                dearer * drawn.last_debt + interest, -ordinary["financial_costs"]
            ),
            value_of_currency=-revalued,
        )
        amounts, carried = drawn.ordinary.close_books(changes, carried)

        def operating_costs() -> Floats:
            return usual_costs() + (amounts["sales"] - ordinary["sales"]) - changes.operating_profit

        def borrowing_need() -> Floats:
            cash_flow = amounts["net_profit"] - changes.value_of_assets + revalued
            return np.asarray(np.maximum(-cash_flow - np.maximum(last["net_cash"], 0), 0))

        def part(name: str, whole: Floats) -> Floats:
            base = np.where(np.isnan(whole), ordinary["total_assets"], whole)
            return fixed[f"{name}_share"] * base

        further = {
            "operating_costs": operating_costs,
            "borrowing_need": borrowing_need,
            "cash": lambda: fixed["cash_share"] * amounts["liquid_assets"],
            "short_term_investments": lambda: fixed["investment_share"] * amounts["liquid_assets"],
        }
        parts = {name: partial(part, name, ordinary[whole]) for name, whole in _PARTS.items()}
        return Lazy(amounts, further | parts), amounts, carried

    def _recalled(self, draws: range, count: int) -> Iterable[_Drawn]:
        """The first `count` years of a batch of draws, kept for the next scenario if they fit."""
        if draws.stop * len(self.firms) * count > self.rows_to_keep:
            return self._draw(draws)
        years = self.kept.get(draws, [])
        if len(years) < count:
            years = self.kept[draws] = list(islice(self._draw(draws), count))
        return years

    def _draw(self, draws: range) -> Iterator[_Drawn]:
        donors, fixed, state = self.donors, self._fixed, self._start
        place, debt = donors.count + np.arange(len(self.firms)), fixed["financial_debt"]
        for horizon in range(1, len(_STEPS)):
            exit_chance = donors.exit_chance[place]
            rank = (NEIGHBOURS * self.luck(draws, horizon)).astype(np.intp)
            place = donors.neighbours.take(NEIGHBOURS * place + rank).astype(np.intp)
            before, after = (
                {name: values.take(place) for name, values in side.items()}
                for side in (donors.before, donors.after)
            )
            state = moved(state, before, after, self._lasting)
            amounts = amounts_of(state)
            amounts["sales"] *= fixed["real_sales_share"]
            reported, assumed = amounts["financial_costs"], fixed["interest_rate"] * debt
            amounts["financial_costs"] = np.where(np.isnan(reported), assumed, reported)
            yield _Drawn(OrdinaryYear(amounts, self.settings), debt, exit_chance)
            debt = amounts["financial_debt"]

    @cached_property
    def _start(self) -> State:
        return state_of(amounts_in(self.firms))

    @cached_property
    def _lasting(self) -> dict[str, float]:
        return self.donors.lasting

    @cached_property
    def _sectors(self) -> pd.Categorical:
        return pd.Categorical(self.firms["sector"])

    @cached_property
    def _offsets(self) -> dict[int, Floats]:
        """A cache of each firm's random offset by horizon, which `luck` fills as needed."""
        return {}

    @cached_property
    def _fixed(self) -> Amounts:
        """What each firm keeps from its starting year."""
        start, opening = amounts_in(self.firms), Opening.of(self.firms, self.settings)
        assets = start["total_assets"]

        def share(name: str, whole: Floats, otherwise: float = 0) -> Floats:
            part = floats(self.firms[name])
            return np.asarray(np.divide(part, whole, 0 * part + otherwise, where=whole > 0))

        foreign = np.nan_to_num(share("foreign_currency_debt", start["financial_debt"]))
        return {
            "financial_debt": start["financial_debt"],
            "net_cash": start["net_cash"],
            "interest_rate": opening.interest_rate,
            "other_operating_share": opening.other_operating_result / assets,
            # A firm with no sales has a stand-in among its coordinates, and goes on without.
            "real_sales_share": start["sales"] / amounts_of(self._start)["sales"],
            "foreign_share": np.clip(foreign, 0, 1),
            "cash_share": share("cash", start["liquid_assets"], otherwise=1),
            "investment_share": share("short_term_investments", start["liquid_assets"]),
        } | {
            f"{name}_share": share(name, np.where(np.isnan(start[whole]), assets, start[whole]))
            for name, whole in _PARTS.items()
        }
