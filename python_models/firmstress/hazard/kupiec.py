"""Kupiec's (1995) test that a VaR is breached as often as it claims."""

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike
from scipy.special import chdtrc, rel_entr

from firmstress.warehouse.frames import Floats, stack

BREACH_RATE = 0.05
_DRAWS = 999_999
_SCHEMA = pa.schema(
    {"model": pa.string(), "portfolios": pa.int64(), "breaches": pa.int64()}
    | dict.fromkeys(["likelihood_ratio", "asymptotic_p_value", "monte_carlo_p_value"], pa.float64())
)


def likelihood_ratio(breaches: ArrayLike, portfolios: int) -> Floats:
    share = np.asarray(breaches) / portfolios
    divergence = rel_entr(share, BREACH_RATE) + rel_entr(1 - share, 1 - BREACH_RATE)
    return np.asarray(2 * portfolios * divergence)


def check_coverage(counts: pd.DataFrame, seed: int) -> pa.Table:
    """Run Kupiec's test on each row's `portfolios` and `breaches`."""
    rows = []
    for row in counts.to_dict("records"):
        ratio = float(likelihood_ratio(row["breaches"], row["portfolios"]))
        drawn = np.random.default_rng(seed).binomial(row["portfolios"], BREACH_RATE, _DRAWS)
        times = np.bincount(drawn)
        ratios = likelihood_ratio(np.arange(len(times)), row["portfolios"])
        as_extreme = times[ratios >= ratio - 1e-9].sum()
        p_values = {
            "asymptotic_p_value": chdtrc(1, max(ratio, 0)),
            "monte_carlo_p_value": (as_extreme + 1) / (_DRAWS + 1),
        }
        rows.append(row | p_values | {"likelihood_ratio": ratio})
    return stack([pd.DataFrame(rows)], _SCHEMA)
