"""The stylised book of annex C in Chan-Lau and others (2017): many equal loans with one PD."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import ndtri

from firmstress.estimators.dependence import Vasicek
from firmstress.estimators.losses import Losses
from firmstress.warehouse.frames import stack
from firmstress.warehouse.settings import Settings

_LOANS, _DRAWS = 10_000, 5_000
_SCHEMA = pa.schema(
    {"pd_source": pa.string(), "scenario": pa.string(), "horizon": pa.int32()}
    | {"loss_model": pa.string()}
    | dict.fromkeys(
        ["pd", "value_at_risk", "expected_shortfall", "var_std_error", "shortfall_std_error"],
        pa.float64(),
    )
)


def stylised_losses(pds: pd.DataFrame, settings: Settings) -> pa.Table:
    """The stylised book's VaR and expected shortfall at each row's `pd`, as shares of exposure.

    Each is given in closed form and by simulation.
    """
    vasicek, confidence = (
        Vasicek(settings.vasicek_loading == "printed"),
        settings.capital_confidence,
    )
    tail = ndtri(1 - (1 - confidence) * (np.arange(20_000) + 0.5) / 20_000)
    rows = []
    for row in pds.to_dict("records"):
        chance = np.array([row["pd"]])
        rng = np.random.default_rng(settings.seed)
        # Given the factor the count is binomial, so no single loan need be drawn.
        counts = rng.binomial(_LOANS, vasicek(chance, rng.standard_normal(_DRAWS))).T
        losses = Losses(settings.lgd * counts / _LOANS, np.ones((1, _DRAWS)))
        exact = vasicek(chance, ndtri([confidence])).item(), vasicek(chance, tail).mean()
        results = {
            "vasicek": (*(settings.lgd * share for share in exact), 0, 0),
            "vasicek_simulated": (*losses.measures(confidence), *losses.errors(confidence)),
        }
        rows += [
            row | {"loss_model": name} | dict(zip(_SCHEMA.names[-4:], values, strict=True))
            for name, values in results.items()
        ]
    return stack([pd.DataFrame(rows)], _SCHEMA)
