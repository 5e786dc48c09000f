"""Describes a firm-year in coordinates in which one firm's change can be given to another.

The accounts follow from the coordinates, so every simulated balance sheet balances.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Floats, floats

Amounts = dict[str, Floats]
State = dict[str, Floats]

# Each account as a multiple of another. The arcsinh of a multiple of the ratio is like the ratio
# for ordinary firms and like its log for extreme ones.
_RATIOS = {
    "operating_profit": ("sales", 10),
    "net_profit": ("total_assets", 10),
    "financial_costs": ("total_liabilities", 1000),
    "net_cash": ("total_assets", 5),
    "retained_earnings": ("total_assets", 1),
}
# Between 0 and 1.
_SHARES = {
    "financial_debt": "total_liabilities",
    "current_liabilities": "total_liabilities",
    "current_assets": "total_assets",
    "liquid_assets": "total_assets",
}
# As the log of their ratio to assets.
_LOGS = ("sales", "total_liabilities", "market_value")
ACCOUNTS = ("total_assets", *_LOGS, *_RATIOS, *_SHARES)
# Of assets. It lets a firm with no sales or liabilities have coordinates.
_SMALLEST = 1e-3


def amounts_in(rows: pd.DataFrame, prefix: str = "") -> Amounts:
    """Read the accounts from a frame's columns, whose names start with `prefix`."""
    return {name: floats(rows[prefix + name]) for name in ACCOUNTS}


def state_of(amounts: Mapping[str, Floats]) -> State:
    """Turn accounts into coordinates, as logs, ratios and shares.

    A coordinate is named after its account, and is NaN where that is not reported.
    """
    assets = amounts["total_assets"]
    bases = {name: np.maximum(amounts[name], _SMALLEST * assets) for name in _LOGS}
    bases["market_value"] = np.where(amounts["market_value"] > 0, amounts["market_value"], np.nan)
    state = {name: np.log(base / assets) for name, base in bases.items()}
    state["total_assets"], bases["total_assets"] = np.log(assets), assets
    for name, (base, scale) in _RATIOS.items():
        state[name] = np.arcsinh(scale * amounts[name] / bases[base])
    state["financial_costs"] = np.maximum(state["financial_costs"], 0)
    return state | {name: np.clip(amounts[name] / bases[of], 0, 1) for name, of in _SHARES.items()}


def amounts_of(state: Mapping[str, Floats]) -> Amounts:
    """Turn coordinates back into accounts."""
    assets = np.exp(state["total_assets"])
    amounts = {"total_assets": assets} | {name: assets * np.exp(state[name]) for name in _LOGS}
    for name, (base, scale) in _RATIOS.items():
        # NumPy's `sinh` takes three times as long.
        rising = np.exp(state[name])
        amounts[name] = amounts[base] * (rising - 1 / rising) / (2 * scale)
    return amounts | {name: amounts[of] * state[name] for name, of in _SHARES.items()}


def persistence(before: Mapping[str, Floats], after: Mapping[str, Floats]) -> dict[str, float]:
    """How much of a difference between two firms is still there a year later."""
    found = dict.fromkeys(before, 1.0)
    for name in found.keys() & {*_RATIOS, "total_liabilities", "market_value"}:
        is_known = np.isfinite(before[name] + after[name])
        if is_known.sum() > 2 and np.ptp(before[name][is_known]) > 1e-9:
            spread = np.cov(before[name][is_known], after[name][is_known])
            found[name] = float(np.clip(spread[0, 1] / spread[0, 0], 0, 1))
    return found


def moved(
    state: Mapping[str, Floats],
    before: Mapping[str, Floats],
    after: Mapping[str, Floats],
    lasting: Mapping[str, float],
) -> State:
    """The state after the year that took a donor from `before` to `after`.

    What the donor did not report does not move.
    """
    result = {}
    for name, own in state.items():
        if name not in before:
            result[name] = own
            continue
        first, second = before[name], after[name]
        if name in _SHARES:
            # What the donor repaid whole, the firm repays whole.
            new = np.where((second == 0) & (first > 0), 0, np.clip(own + second - first, 0, 1))
        else:
            new = second + lasting[name] * (own - first)
        result[name] = np.where(np.isnan(new), own, new)
    result["financial_costs"] = np.maximum(result["financial_costs"], 0)
    return result
