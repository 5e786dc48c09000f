"""What the simulation holds fixed for each firm, worked out from its starting year."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Flags, Floats, floats
from firmstress.warehouse.settings import Settings


@dataclass(frozen=True)
class Opening:
    """Each firm's interest rate and other fixed terms, worked out from its starting year.

    They are chosen so that, with no shock, a firm repeats its observed profit before taxes.
    """

    interest_rate: Floats
    fixed_financial_costs: Floats
    other_operating_result: Floats
    other_non_operating_result: Floats
    pretax_loss: Floats
    net_cash: Floats
    total_assets: Floats
    is_rate_assumed: Flags
    is_rate_bounded: Flags
    is_pretax_profit_implied: Flags

    @classmethod
    def of(cls, firms: pd.DataFrame, settings: Settings) -> Self:
        debt = floats(firms["financial_debt"])
        reported_costs = floats(firms["financial_costs"])
        has_costs = ~np.isnan(reported_costs)
        financial_costs = np.where(has_costs, reported_costs, settings.assumed_interest_rate * debt)

        has_own_rate = has_costs & (debt > 0)
        own_rate = np.divide(financial_costs, debt, out=np.zeros_like(debt), where=has_own_rate)
        bounded_rate = np.clip(own_rate, 0, settings.max_interest_rate)
        rate = np.where(has_own_rate, bounded_rate, settings.assumed_interest_rate)

        net_profit = floats(firms["net_profit"])
        grossed_up = np.where(net_profit > 0, net_profit / (1 - settings.tax_rate), net_profit)
        reported_pretax = floats(firms["pretax_profit"])
        pretax_profit = np.where(np.isnan(reported_pretax), grossed_up, reported_pretax)

        operating_profit = floats(firms["operating_profit"])
        trading_result = floats(firms["sales"]) - floats(firms["operating_costs"])
        is_bounded = (bounded_rate != own_rate) | ((debt == 0) & (financial_costs != 0))
        return cls(
            interest_rate=rate,
            fixed_financial_costs=np.where(is_bounded, financial_costs - rate * debt, 0),
            other_operating_result=operating_profit - trading_result,
            other_non_operating_result=pretax_profit - (operating_profit - financial_costs),
            pretax_loss=np.maximum(-pretax_profit, 0),
            net_cash=floats(firms["net_cash"]),
            total_assets=floats(firms["total_assets"]),
            is_rate_assumed=~has_own_rate,
            is_rate_bounded=is_bounded,
            is_pretax_profit_implied=np.isnan(reported_pretax),
        )
