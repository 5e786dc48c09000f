"""Carries every firm through every scenario, a year at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.frames import Flags, Floats, floats, stack
from firmstress.settings import Settings
from firmstress.stress.accounting import Accounts, Drivers, advance
from firmstress.stress.equations import Equation, Term
from firmstress.stress.opening import Opening
from firmstress.stress.paths import COVARIATE, Path
from firmstress.stress.residuals import Residuals, offsets, positions

_ACCOUNTS = [field.name for field in fields(Accounts)]
_STARTING_VALUES = (
    "lagged_assets",
    "log_sales_change",
    "log_costs_change",
    "market_value",
    "foreign_currency_debt",
    "other_result_to_assets",
)
_RATE_DRIVERS = ("policy_rate_change", "credit_spread_change", "rate_shock", "spread_shock")
_FLAGS = (
    "is_rate_assumed",
    "is_rate_bounded",
    "is_pretax_profit_implied",
    "has_imputed_lags",
    "is_activity_held",
    "has_average_coefficients",
    "is_at_asset_floor",
    "is_cost_elasticity_assumed",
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
    horizon: int
    # The accounts, `market_value` and `borrowing_need`, by draw and then firm.
    amounts: dict[str, Floats]
    flags: dict[str, Flags]
    macro_covariate: Floats


@dataclass(frozen=True)
class Simulator:
    firms: pd.DataFrame
    equations: Mapping[str, Equation]
    settings: Settings
    residuals: Residuals | None = None

    def can_draw(self, path: Path) -> bool:
        return self.residuals is not None and not path.is_static and self.settings.stress_draws > 0

    @cached_property
    def _starting_rows(self) -> pd.DataFrame:
        needed = ["sector", *_ACCOUNTS, *_STARTING_VALUES]
        return self.firms.reindex(columns=needed).astype({"sector": "category"})

    @cached_property
    def _offsets(self) -> dict[int, Floats]:
        """By horizon, filled as they are needed."""
        return {}

    def years(self, path: Path, draws: range | None = None) -> Iterator[Year]:
        """With no `draws`, each firm follows its expected path."""
        settings = self.settings
        firms = self._starting_rows
        firms = firms.iloc[np.tile(np.arange(len(firms)), len(draws) if draws else 1)]
        opening, sectors = Opening.of(firms, settings), pd.Categorical(firms["sector"])
        accounts = Accounts(**{name: floats(firms[name]) for name in _ACCOUNTS})
        lagged_assets, sales_change, costs_change, market_value, currency_debt, other_share = (
            floats(firms[name]) for name in _STARTING_VALUES
        )
        assumed = Equation({"log_sales_change": Term(settings.assumed_cost_elasticity)})
        cost_equation = self.equations.get("costs", assumed)
        equations = {} if path.is_static else {**self.equations, "costs": cost_equation}
        elasticity = cost_equation.terms.get("log_sales_change", Term(0)).slopes(sectors)

        # The equations are estimated on firms that live on their sales, and apply only to them.
        costs, none = accounts.operating_costs, np.zeros(len(firms))
        is_active = (costs > 0) & (costs <= settings.max_cost_to_sales * accounts.sales)
        is_listed = market_value > 0
        used = [cost_equation, *equations.values()]
        flags = {
            "is_rate_assumed": opening.is_rate_assumed,
            "is_rate_bounded": opening.is_rate_bounded,
            "is_pretax_profit_implied": opening.is_pretax_profit_implied,
            "has_imputed_lags": np.isnan(lagged_assets + sales_change + costs_change)
            & bool(equations),
            "is_activity_held": ~is_active,
            "has_average_coefficients": np.any([e.borrows_average(sectors) for e in used], axis=0),
            "is_cost_elasticity_assumed": is_active & (cost_equation is assumed),
            "is_market_value_held": is_listed & ("market_value" not in equations),
        }
        # Without last year's filing, ratios use this year's assets and growth takes the median.
        lagged_assets = np.where(np.isnan(lagged_assets), accounts.total_assets, lagged_assets)
        lacks_currency_split = np.isnan(currency_debt) & (accounts.financial_debt > 0)
        currency_debt = np.clip(np.nan_to_num(currency_debt), 0, accounts.financial_debt)
        last_shocks = _Shocks(none, none, none)
        # The expected path keeps the paper's rules: one-off items recur, and owners stand by.
        if not (draws and settings.further_equations):
            equations = {k: v for k, v in equations.items() if k not in ("equity", "other_result")}
        other_result = starting_other_result = other_share * accounts.total_assets

        for horizon, macro in path.years(sectors):
            values = {
                "lag_log_sales_change": sales_change,
                "lag_log_costs_change": costs_change,
                "lag_debt_to_lagged_assets": accounts.financial_debt / lagged_assets,
                "lag_sales_to_lagged_assets": accounts.sales / lagged_assets,
                "lag_profit_to_lagged_assets": accounts.net_profit / lagged_assets,
                "lag_equity_to_assets": accounts.equity / accounts.total_assets,
                "lag_other_result_to_assets": other_result / accounts.total_assets,
                "lag_log_assets": np.log(accounts.total_assets),
                "gdp_growth": macro["gdp_growth"],
                "credit_boom": macro["credit_boom"],
                "log_stock_return": _log_factor(macro["stock_return"]),
            }
            errors = {}
            if draws and self.residuals is not None:
                if horizon not in self._offsets:
                    self._offsets[horizon] = offsets(self.firms["firm_id"], horizon, settings.seed)
                luck = positions(self._offsets[horizon], draws, horizon)
                errors = self.residuals.draw(values, is_listed, luck)
            moves = _predict(equations, values, sectors, errors, is_active)
            sales_change, costs_change = moves["sales"], moves["costs"]
            market_value = market_value * np.exp(moves["market_value"])
            if "other_result" in equations:
                other_result = moves["other_result"] * accounts.total_assets

            # A shock is a gap to the unshocked level, and stays out of the equations' lags.
            shocks = _Shocks.of(macro)
            sales_shock = shocks.log_sales - last_shocks.log_sales
            cost_shock = shocks.log_costs - last_shocks.log_costs
            drivers = Drivers(
                log_sales_change=sales_change + sales_shock,
                log_costs_change=costs_change + is_active * elasticity * sales_shock + cost_shock,
                debt_to_lagged_assets=moves["leverage"],
                regression_weight=settings.debt_regression_weight * ("leverage" in equations),
                rate_change=np.sum([macro[name] for name in _RATE_DRIVERS], axis=0),
                revaluation=currency_debt * (shocks.depreciation - last_shocks.depreciation),
                other_result_change=np.nan_to_num(other_result - starting_other_result),
                equity_flow=partial(_equity_flow, equations.get("equity"), values, sectors, errors),
            )
            lagged_assets, last_shocks = accounts.total_assets, shocks
            accounts, shortfall, is_at_floor = advance(accounts, drivers, opening, settings)
            yield Year(
                horizon,
                vars(accounts) | {"market_value": market_value, "borrowing_need": shortfall},
                flags
                | {
                    "is_at_asset_floor": is_at_floor,
                    "is_currency_debt_unknown": lacks_currency_split & (shocks.depreciation != 0),
                },
                macro[COVARIATE],
            )


def simulate(
    firms: pd.DataFrame, paths: pd.DataFrame, equations: Mapping[str, Equation], settings: Settings
) -> pa.Table:
    """The expected path: a row per scenario, firm and horizon from 1."""
    if firms.empty:
        return stack([], _SCHEMA)
    simulator = Simulator(firms, equations, settings)
    years = [
        pd.DataFrame(year.amounts | year.flags).assign(
            scenario=scenario, firm_id=firms["firm_id"].array, horizon=year.horizon
        )
        for scenario, path in Path.by_scenario(paths).items()
        for year in simulator.years(path)
    ]
    return stack(years, _SCHEMA)


@dataclass(frozen=True)
class _Shocks:
    log_sales: Floats
    log_costs: Floats
    depreciation: Floats

    @classmethod
    def of(cls, macro: Mapping[str, Floats]) -> "_Shocks":
        currency = _log_factor(macro["exchange_rate_change"])
        currency += _log_factor(macro["exchange_rate_shock"])
        return cls(
            _log_factor(macro["sales_shock"]), _log_factor(macro["cost_shock"]), np.expm1(currency)
        )


def _predict(
    equations: Mapping[str, Equation],
    values: dict[str, Floats],
    sectors: pd.Categorical,
    errors: Mapping[str, Floats],
    is_active: Flags,
) -> dict[str, Floats]:
    """Each equation's outcome. Without its equation, a variable does not move."""
    moves = {}
    for name in ("sales", "costs", "leverage", "market_value", "other_result"):
        move: Floats = np.zeros(len(sectors))
        if name in equations:
            move = equations[name].predict(values, sectors) + errors.get(name, 0)
        moves[name] = np.where(is_active, move, 0) if name in ("sales", "costs") else move
        values = values | {"log_sales_change": moves["sales"]}
    return moves


def _equity_flow(
    equation: Equation | None,
    values: Mapping[str, Floats],
    sectors: pd.Categorical,
    errors: Mapping[str, Floats],
    profit: Floats,
) -> Floats:
    if equation is None:
        return np.zeros(len(profit))
    assets = np.exp(values["lag_log_assets"])
    result = {
        "loss_to_lagged_assets": np.maximum(-profit / assets, 0),
        "gain_to_lagged_assets": np.maximum(profit / assets, 0),
    }
    return np.asarray(assets * (equation.predict({**values, **result}, sectors) + errors["equity"]))


def _log_factor(change: Floats) -> Floats:
    # A multiple of a scenario can ask for a fall of over 100%.
    return np.asarray(np.log1p(np.maximum(change, -0.99)))
