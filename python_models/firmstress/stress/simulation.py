"""The `path` projection: every firm follows its expected values, as in the paper."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.scenario.equations import Equation, Term
from firmstress.stress.accounting import Accounts, Drivers, advance
from firmstress.stress.opening import Opening
from firmstress.stress.paths import COVARIATE, Path
from firmstress.stress.shocks import Shocks, costs_following_sales, log_factor
from firmstress.warehouse.frames import Flags, Floats, floats, stack
from firmstress.warehouse.settings import Settings

_ACCOUNTS = [field.name for field in fields(Accounts)]
_STARTING_VALUES = (
    "lagged_assets",
    "log_sales_change",
    "log_costs_change",
    "market_value",
    "foreign_currency_debt",
    "liquid_assets",
)
_ELASTICITY = "log_sales_change"
# The share of a loss that is left a year later. For the median firm that lives on its sales, it is
# 0.6 in the US panel and 0.4 in the Brazilian one. Other firms' losses last, but new equity pays
# for them, and the path has none.
_LASTING_LOSS = 0.5
_FLAGS = (
    "is_rate_assumed",
    "is_rate_bounded",
    "is_pretax_profit_implied",
    "has_imputed_lags",
    "is_activity_held",
    "has_average_coefficients",
    "is_at_asset_floor",
    "is_cost_elasticity_assumed",
    "is_cost_elasticity_zero",
    "is_market_value_held",
    "is_currency_debt_unknown",
)
_SCHEMA = pa.schema(
    {
        "scenario": pa.string(),
        "firm_id": pa.string(),
        "horizon": pa.int32(),
        **dict.fromkeys([*_ACCOUNTS, "market_value", "borrowing_need"], pa.float64()),
        **dict.fromkeys(_FLAGS, pa.bool_()),
    }
)


@dataclass(frozen=True)
class Year:
    """The firms' simulated accounts in one year of a scenario."""

    horizon: int
    # The accounts and `borrowing_need`. Each array broadcasts to a row per draw and a column per
    # firm, as do those below.
    amounts: Mapping[str, Floats]
    flags: dict[str, Flags]
    macro_covariate: Floats
    # Of having left in this year for a reason other than default. None where no firm leaves.
    exit_chance: Floats | None = None
    # The expected path counts as one draw.
    draws: range = range(1)


@dataclass(frozen=True)
class Simulator:
    """Moves every firm along its expected path, by the equations and the accounting rules."""

    firms: pd.DataFrame
    equations: Mapping[str, Equation]
    settings: Settings

    @property
    def draws(self) -> int:
        return 0

    @property
    def cost_elasticity(self) -> Floats:
        """The elasticity of each firm's costs to its sales."""
        term = self._cost_equation.terms.get(_ELASTICITY, Term(0))
        return self._is_active * term.slopes(pd.Categorical(self.firms["sector"]))

    @property
    def _cost_equation(self) -> Equation:
        assumed = Equation({_ELASTICITY: Term(self.settings.assumed_cost_elasticity)})
        return self.equations.get("costs", assumed)

    @property
    def _is_active(self) -> Flags:
        """Whether each firm lives on its sales.

        The equations are estimated on such firms, and apply only to them.
        """
        sales, costs = floats(self.firms["sales"]), floats(self.firms["operating_costs"])
        return (costs > 0) & (costs <= self.settings.max_cost_to_sales * sales)

    def years(self, path: Path) -> Iterator[Year]:
        settings, is_active, elasticity = self.settings, self._is_active, self.cost_elasticity
        firms = self.firms.reindex(columns=["sector", *_ACCOUNTS, *_STARTING_VALUES])
        opening, sectors = Opening.of(firms, settings), pd.Categorical(firms["sector"])
        start = accounts = Accounts(**{name: floats(firms[name]) for name in _ACCOUNTS})
        lagged_assets, sales_change, costs_change, market_value, currency_debt, liquid_assets = (
            floats(firms[name]) for name in _STARTING_VALUES
        )
        equations = {} if path.is_static else {**self.equations, "costs": self._cost_equation}
        used = [self._cost_equation, *equations.values()]
        flags = {
            "is_rate_assumed": opening.is_rate_assumed,
            "is_rate_bounded": opening.is_rate_bounded,
            "is_pretax_profit_implied": opening.is_pretax_profit_implied,
            "has_imputed_lags": np.isnan(lagged_assets + sales_change + costs_change)
            & bool(equations),
            "has_average_coefficients": np.any([e.borrows_average(sectors) for e in used], axis=0),
            "is_cost_elasticity_assumed": is_active & ("costs" not in self.equations),
            "is_cost_elasticity_zero": ~is_active,
            "is_market_value_held": (market_value > 0) & ("market_value" not in equations),
        }
        # Without last year's filing, ratios use this year's assets and growth takes the median.
        lagged_assets = np.where(np.isnan(lagged_assets), accounts.total_assets, lagged_assets)
        lacks_currency_split = np.isnan(currency_debt) & (accounts.financial_debt > 0)
        currency_debt = np.clip(np.nan_to_num(currency_debt), 0, accounts.financial_debt)
        # A shock is a gap to these unshocked levels, and stays out of their growth rates.
        sales, costs = accounts.sales, accounts.operating_costs
        last_depreciation: Floats = np.zeros(1)
        loss = opening.pretax_loss * path.do_losses_fade
        operating_loss = np.clip(np.minimum(-start.operating_profit, loss), 0, np.maximum(costs, 0))

        for horizon, macro in path.years(sectors):
            values = {
                "lag_log_sales_change": sales_change,
                "lag_log_costs_change": costs_change,
                "lag_debt_to_lagged_assets": accounts.financial_debt / lagged_assets,
                "lag_sales_to_lagged_assets": accounts.sales / lagged_assets,
                "lag_profit_to_lagged_assets": accounts.net_profit / lagged_assets,
                "lag_log_assets": np.log(accounts.total_assets),
                "gdp_growth": macro["gdp_growth"],
                "credit_boom": macro["credit_boom"],
                "log_stock_return": log_factor(macro["stock_return"]),
            }
            moves = _predict(equations, values, sectors, is_active)
            sales_change, costs_change = moves["sales"], moves["costs"]
            if list(self._cost_equation.terms) == [_ELASTICITY]:
                costs = costs + costs_following_sales(sales, costs, elasticity, sales_change)
            else:
                costs = costs * np.exp(costs_change)
            sales = sales * np.exp(sales_change)
            market_value = market_value * np.exp(moves["market_value"])

            shocks = Shocks.of(macro)
            more_sales, more_costs = shocks.on_trading(sales, costs, elasticity)
            # The regression would lend a little to every firm, whereas most without debt stay so.
            weight = settings.debt_regression_weight * ("leverage" in equations)
            stays_free = (accounts.financial_debt == 0) & (
                weight > 0 and settings.borrowing_rule == "deterioration"
            )
            mended = 1 - _LASTING_LOSS**horizon
            other_result = opening.other_non_operating_result + mended * (loss - operating_loss)
            drivers = Drivers(
                sales=sales + more_sales,
                operating_costs=costs + more_costs - mended * operating_loss,
                debt_to_lagged_assets=np.where(stays_free, 0, moves["leverage"]),
                regression_weight=np.where(stays_free, 1, weight),
                rate_change=shocks.rate_change,
                revaluation=currency_debt * (shocks.depreciation - last_depreciation),
            )
            lagged_assets, last_depreciation = accounts.total_assets, shocks.depreciation
            terms = replace(opening, other_non_operating_result=other_result)
            accounts, shortfall, is_at_floor = advance(accounts, drivers, terms, settings)
            further = {
                "market_value": market_value,
                "borrowing_need": shortfall,
                # Cash is taken to absorb all of the move in net cash.
                "liquid_assets": np.maximum(liquid_assets + accounts.net_cash - start.net_cash, 0),
            }
            of_year = {
                "is_activity_held": ~is_active & (more_sales == 0) & (more_costs == 0),
                "is_at_asset_floor": is_at_floor,
                "is_currency_debt_unknown": lacks_currency_split & (shocks.depreciation != 0),
            }
            yield Year(horizon, vars(accounts) | further, flags | of_year, macro[COVARIATE])


def simulate(
    firms: pd.DataFrame, paths: pd.DataFrame, equations: Mapping[str, Equation], settings: Settings
) -> pa.Table:
    """Project every firm's expected path: a row per scenario, firm and horizon from 1."""
    if firms.empty:
        return stack([], _SCHEMA)
    simulator = Simulator(firms, equations, settings)
    years = [
        pd.DataFrame({**year.amounts, **year.flags}).assign(
            scenario=scenario, firm_id=firms["firm_id"].array, horizon=year.horizon
        )
        for scenario, path in Path.by_scenario(paths).items()
        for year in simulator.years(path)
    ]
    return stack(years, _SCHEMA)


def _predict(
    equations: Mapping[str, Equation],
    values: dict[str, Floats],
    sectors: pd.Categorical,
    is_active: Flags,
) -> dict[str, Floats]:
    """Each equation's outcome. Without its equation, a variable does not move."""
    moves = {}
    for name in ("sales", "costs", "leverage", "market_value"):
        move: Floats = np.zeros(len(sectors))
        if name in equations:
            move = equations[name].predict(values, sectors)
        moves[name] = np.where(is_active, move, 0) if name in ("sales", "costs") else move
        values = values | {_ELASTICITY: moves["sales"]}
    return moves
