"""A synthetic panel of listed firms, in the form of the `term_structure_panel` model."""

import numpy as np
import pandas as pd

from firmstress.term_structure.model import BASES

_MONTHS = 240


def listed_economy(firms):
    """The panel and its macro, with a scenario `slump` in which growth is 4 points lower.

    The mean distance to default gains 2 times GDP growth above 2% each month. Only that factor
    drives default.
    """
    rng, basis = np.random.default_rng(0), BASES["market"]
    growth = np.r_[rng.normal(0.02, 0.02, 19), 0.02]
    mean = np.full(_MONTHS, 4.0)
    for month in range(1, _MONTHS):
        mean[month] = mean[month - 1] + 2 * (growth[month // 12] - 0.02) + rng.normal(0, 0.01)
    columns = {}
    for name in basis.directions:
        own = rng.normal(0, 0.3, (_MONTHS, firms))
        for month in range(1, _MONTHS):
            own[month] += 0.95 * own[month - 1]
        columns[name] = pd.DataFrame(own + mean[:, np.newaxis] * (name == "distance_to_default"))
    defaults = rng.random((_MONTHS, firms)) < 0.1 * np.exp(-0.6 * columns["distance_to_default"])
    month = np.arange(_MONTHS)[:, np.newaxis]
    ahead = pd.DataFrame(np.where(defaults, month, np.nan)).shift(-1).bfill() - month

    panel = pd.DataFrame({k: v.to_numpy().ravel() for k, v in columns.items()})
    panel = panel.assign(
        basis="market",
        firm_id=np.tile(np.arange(firms).astype(str), _MONTHS),
        period=24_000 + month.repeat(firms),
        country="unknown",
        sector=np.resize(["a", "b", "c", "d", "e"], len(panel)),
        financial_debt=1.0,
        steps_to_default=ahead.to_numpy().ravel(),
        steps_to_exit=np.nan,
        steps_followed=_MONTHS - 1 - month.repeat(firms),
        steps_exits_followed=0,
        is_start=month.repeat(firms) == _MONTHS - 1,
    )
    macro = pd.DataFrame(
        {
            "scenario": [None] * 20 + ["slump"] * 2,
            "number": range(2000, 2022),
            "change": [*growth, -0.02, -0.02],
        }
    )
    return panel, macro.assign(variable="gdp_growth", periods_per_year=1, is_growth=True)


def filing_economy(seed, firms=400, years=16):
    """An annual panel that ends in 2019, and its history of GDP, the policy rate and shares.

    Market values move one for one with the index, and each point of GDP growth adds 0.05 to
    profitability. Rates are cut in recessions and move nothing. Weak firms default more, and also
    leave more often for other reasons. Solvency has the wrong sign, as it may by chance.
    """
    rng = np.random.default_rng(seed)
    cycle = rng.normal(size=years)
    history = pd.DataFrame(
        {
            "gdp_growth": 0.02 + 0.02 * cycle,
            "policy_rate": 0.008 * cycle + rng.normal(0, 0.005, years),
            "stock_return": 0.05 + 0.08 * cycle + rng.normal(0, 0.15, years),
        },
        pd.RangeIndex(2020 - years, 2020, name="number"),
    )
    levels = (history - history.mean()).cumsum()
    means = {"market_cover": levels["stock_return"], "profitability": 5 * levels["gdp_growth"]}
    columns = {}
    for name in BASES["accounts"].directions:
        own = rng.normal(size=(years, firms))
        for year in range(1, years):
            own[year] = 0.8 * own[year - 1] + 0.6 * own[year]
        columns[name] = own + np.reshape(means.get(name, 0), (-1, 1))
    risk = np.exp(-columns["market_cover"] - columns["profitability"] / 2 + columns["solvency"] / 4)
    year = np.arange(years)[:, np.newaxis]
    for name, chance in (("steps_to_default", 0.01 * risk), ("steps_to_exit", 0.05 * risk)):
        happens = pd.DataFrame(np.where(rng.random(risk.shape) < chance, year + 1, np.nan))
        columns[name] = happens.bfill().to_numpy() - year
    left = years - 1 - year.repeat(firms)
    panel = pd.DataFrame({name: values.ravel() for name, values in columns.items()}).assign(
        basis="accounts",
        firm_id=np.tile(np.arange(firms).astype(str), years),
        period=2019 - left,
        country="unknown",
        sector=np.resize(["a", "b"], years * firms),
        financial_debt=1.0,
        steps_followed=left,
        steps_exits_followed=left,
        is_start=left == 0,
    )
    return panel, history
