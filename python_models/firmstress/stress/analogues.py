"""The `draws` projection: each simulated year is a similar firm's, shifted by the scenario."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np
import pandas as pd

from firmstress.stress.donors import NEIGHBOURS, Donors
from firmstress.stress.effects import Carried, close_books, economy_changes
from firmstress.stress.opening import Opening
from firmstress.stress.paths import COVARIATE, Path
from firmstress.stress.shocks import Shocks
from firmstress.stress.simulation import Year
from firmstress.stress.states import Amounts, State, amounts_in, amounts_of, moved, state_of
from firmstress.warehouse.frames import Floats, floats
from firmstress.warehouse.settings import Settings

# Irrational steps, one for each horizon, spread a firm's draws evenly whatever their number.
_STEPS = np.sqrt([p for p in range(2, 600) if all(p % d for d in range(2, p))]) % 1
# They keep their share of another account, as it is in the ordinary year.
_PARTS = {"inventory": "current_assets", "receivables": "current_assets"}
# Firms times draws. This many take about 120 MB for each year.
_MOST_ROWS_KEPT = 1_000_000

# The accounts in an ordinary economy, and the chance of having left during the year.
_OrdinaryYear = tuple[Amounts, Floats]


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
    # -1 and 1 put the economy's effects at the harsher and the milder end of their intervals.
    lean: int = 0
    # By batch of draws: the ordinary years, which all scenarios share. None keeps nothing.
    kept: dict[range, list[_OrdinaryYear]] | None = None

    @property
    def draws(self) -> int:
        return self.settings.stress_draws

    def for_many_scenarios(self) -> Self:
        """A copy that keeps the ordinary years if they fit, to give the same results sooner."""
        return replace(self, kept={}) if len(self.firms) * self.draws <= _MOST_ROWS_KEPT else self

    def years(self, path: Path, draws: range) -> Iterator[Year]:
        """Yield the firms' simulated accounts in each year of `path`, for these `draws`."""
        settings, carried = self.settings, Carried()
        fixed = {name: np.tile(values, len(draws)) for name, values in self._fixed.items()}
        last = last_ordinary = {name: fixed[name] for name in ("financial_debt", "net_cash")}
        last_depreciation: Floats = np.zeros(1)
        # A scenario is worked out for each sector, and then spread over its firms.
        sectors = pd.Categorical(self._sectors.categories)
        own = np.tile(self._sectors.codes.astype(np.intp), len(draws))
        for (horizon, drivers), gaps, (ordinary, exit_chance) in zip(
            path.years(sectors),
            self.donors.slopes.along(path.economy, sectors, self.lean),
            self._recalled(draws, fixed, len(path.economy)),
            strict=False,
        ):
            shocks = Shocks(**{k: each[own] for k, each in vars(Shocks.of(drivers)).items()})
            economy = economy_changes(ordinary, {name: gap[own] for name, gap in gaps.items()})
            other_result = fixed["other_operating_share"] * ordinary["total_assets"]
            # On the ordinary year, or a recession would make a shock cheaper.
            costs = ordinary["sales"] + other_result - ordinary["operating_profit"]
            more_sales, more_costs = shocks.on_trading(
                ordinary["sales"], costs, fixed["cost_elasticity"]
            )

            old_debt = last_ordinary["financial_debt"]
            revalued = fixed["foreign_share"] * old_debt * (shocks.depreciation - last_depreciation)
            new_debt = carried.borrowed - carried.value_of_currency + revalued
            dearer = settings.variable_rate_share * shocks.rate_change
            interest = dearer * old_debt + np.maximum(fixed["interest_rate"] + dearer, 0) * new_debt
            changes = replace(
                economy,
                sales=economy.sales * np.exp(shocks.log_sales) + more_sales,
                operating_profit=economy.operating_profit + (more_sales - more_costs),
                financial_costs=np.maximum(interest, -ordinary["financial_costs"]),
                value_of_currency=-revalued,
            )
            amounts, carried = close_books(ordinary, changes, carried, settings)
            cash_flow = amounts["net_profit"] - changes.value_of_assets + revalued
            amounts |= {
                "operating_costs": costs + changes.sales - changes.operating_profit,
                "borrowing_need": np.maximum(-cash_flow - np.maximum(last["net_cash"], 0), 0),
                "cash": fixed["cash_share"] * amounts["liquid_assets"],
                "short_term_investments": fixed["investment_share"] * amounts["liquid_assets"],
            }
            for name, whole in _PARTS.items():
                base = np.where(
                    np.isnan(ordinary[whole]), ordinary["total_assets"], ordinary[whole]
                )
                amounts[name] = fixed[f"{name}_share"] * base
            yield Year(horizon, amounts, {}, drivers[COVARIATE][own], exit_chance)
            last, last_ordinary, last_depreciation = amounts, ordinary, shocks.depreciation

    def luck(self, draws: range, horizon: int) -> Floats:
        """Uniform numbers by draw and then firm, which depend on no other firm and no scenario."""
        if horizon not in self._offsets:
            key = f"{self.settings.seed:012d}{horizon:04d}"
            firm_ids = self.firms["firm_id"].to_numpy(object)
            hashed = pd.util.hash_array(firm_ids, hash_key=key, categorize=False)
            self._offsets[horizon] = (hashed >> np.uint64(11)) / 2.0**53
        spread = np.add.outer(np.array(draws) * _STEPS[horizon], self._offsets[horizon])
        return np.asarray((spread % 1).ravel())

    def _recalled(self, draws: range, fixed: Amounts, count: int) -> Iterable[_OrdinaryYear]:
        if self.kept is None:
            return self._ordinary_years(draws, fixed)
        years = self.kept.get(draws, [])
        if len(years) < count:
            years = self.kept[draws] = list(islice(self._ordinary_years(draws, fixed), count))
        return years

    def _ordinary_years(self, draws: range, fixed: Amounts) -> Iterator[_OrdinaryYear]:
        donors, firm = self.donors, np.tile(np.arange(len(self.firms)), len(draws))
        state = {name: values[firm] for name, values in self._start.items()}
        place, debt = donors.count + firm, fixed["financial_debt"]
        for horizon in range(1, len(_STEPS)):
            exit_chance = donors.exit_chance[place]
            place = donors.neighbours[place, (NEIGHBOURS * self.luck(draws, horizon)).astype(int)]
            before, after = (
                {name: values[place] for name, values in side.items()}
                for side in (donors.before, donors.after)
            )
            state = moved(state, before, after, self._lasting)
            amounts = amounts_of(state)
            amounts["sales"] *= fixed["real_sales_share"]
            reported, assumed = amounts["financial_costs"], fixed["interest_rate"] * debt
            amounts["financial_costs"] = np.where(np.isnan(reported), assumed, reported)
            debt = amounts["financial_debt"]
            yield amounts, exit_chance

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
            "cost_elasticity": self.cost_elasticity,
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
