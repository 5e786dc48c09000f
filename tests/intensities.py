"""A synthetic panel of listed firms, in the form of the `intensity_panel` model."""

import numpy as np
import pandas as pd

from firmstress.intensity.model import BASES

_MONTHS = 240


def listed_economy(firms):
    """The panel and its macro, with a scenario `slump` in which growth is 4 points lower.

    The mean distance to default gains 5 times GDP growth a month, and reverts by a tenth. Only
    that factor drives default.
    """
    rng, basis = np.random.default_rng(0), BASES["market"]
    growth = np.r_[rng.normal(0.02, 0.02, 19), 0.02]
    mean = np.full(_MONTHS, 4.0)
    for month in range(1, _MONTHS):
        mean[month] = 0.3 + 0.9 * mean[month - 1] + 5 * growth[month // 12] + rng.normal(0, 0.01)
    columns = {}
    for name in (*basis.trended, *basis.current):
        own = rng.normal(0, 0.3, (_MONTHS, firms))
        for month in range(1, _MONTHS):
            own[month] += 0.95 * own[month - 1]
        values = pd.DataFrame(own + mean[:, np.newaxis] * (name == "distance_to_default"))
        level = values.rolling(12, min_periods=1).mean()
        columns |= {name: values, f"{name}_level": level, f"{name}_trend": values - level}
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
        index_return=np.nan,
        short_rate=np.nan,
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
