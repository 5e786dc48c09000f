"""The two formulas that need the normal distribution, which DuckDB lacks: LGD and risk weight."""

import numpy as np
import pyarrow as pa
from scipy.special import ndtr, ndtri

from firmstress.estimators.dependence import basel_correlation
from firmstress.warehouse.frames import Floats

_LOWEST_PD = 0.0005
_CONFIDENCE = 0.999
_KEYS = ["scenario", "horizon", "loan_number"]
INPUTS = [
    *_KEYS,
    "starting_lgd",
    "starting_default_rate",
    "default_rate",
    "risk_weight_pd",
    "years_left",
    "sales_in_million_euros",
]


def loan_parameters(loans: pa.Table) -> pa.Table:
    """Each row's keys, with its LGD in that year and its risk weight while it performs."""
    lgd, starting_rate, rate, pd, years, sales = (
        loans[name].cast(pa.float64()).to_numpy() for name in INPUTS[len(_KEYS) :]
    )
    return (
        loans.select(_KEYS)
        .append_column("lgd", pa.array(downturn_lgd(lgd, starting_rate, rate)))
        .append_column("risk_weight", pa.array(risk_weight(pd, lgd, years, sales)))
    )


def downturn_lgd(lgd: Floats, starting_rate: Floats, rate: Floats) -> Floats:
    """The LGD at a default rate of `rate`, by the function of Frye and Jacobs (2012).

    The curve passes through `lgd` at `starting_rate`. A lower rate leaves `lgd` as it is.
    """
    distance = ndtri(starting_rate) - ndtri(starting_rate * lgd)
    return np.where(rate > starting_rate, np.clip(ndtr(ndtri(rate) - distance) / rate, lgd, 1), lgd)


def risk_weight(pd: Floats, lgd: Floats, years: Floats, sales: Floats) -> Floats:
    """Basel's corporate IRB weight. `sales` is in millions of euros, and NaN where unknown."""
    pd = np.maximum(pd, _LOWEST_PD)
    size = np.clip(np.nan_to_num(sales, nan=50), 5, 50)
    rho = basel_correlation(pd) - 0.04 * (1 - (size - 5) / 45)
    worst = ndtr((ndtri(pd) + np.sqrt(rho) * ndtri(_CONFIDENCE)) / np.sqrt(1 - rho))
    slope = (0.11852 - 0.05478 * np.log(pd)) ** 2
    maturity = (1 + (np.clip(years, 1, 5) - 2.5) * slope) / (1 - 1.5 * slope)
    return np.asarray(12.5 * lgd * (worst - pd) * maturity)
