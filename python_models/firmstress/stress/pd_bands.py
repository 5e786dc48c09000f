"""How each firm's PD is spread over its draws, in narrow bands so that many draws take no room."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.extensions import ExtensionArray
from scipy.special import logit

from firmstress.warehouse.frames import Floats, Integers, floats

PD_BANDS = {
    "firm_id": pa.string(),
    "horizon": pa.int32(),
    "was_in_default": pa.bool_(),
    "weight": pa.float64(),
    "pd": pa.float64(),
}
# In log-odds, so a band's PDs lie within about a tenth of its middle.
_WIDTH = 0.2
_BANDS = 256


@dataclass(frozen=True)
class _Cells:
    """The weight in each cell, and that times its PD. A cell is a firm, a case and a band."""

    keys: Integers
    weight: Floats
    weighted_pd: Floats

    @classmethod
    def merging(cls, *parts: "_Cells") -> Self:
        keys, at = np.unique(np.concatenate([each.keys for each in parts]), return_inverse=True)
        sums = [
            np.bincount(at, np.concatenate([getattr(each, name) for each in parts])).astype(float)
            for name in ("weight", "weighted_pd")
        ]
        return cls(keys, *sums)


@dataclass(frozen=True)
class PdBands:
    """The draws' weights by firm and band of PD. Those of further draws can be added."""

    by_horizon: dict[int, _Cells]

    @classmethod
    def of(cls, year: pd.DataFrame) -> Self:
        """Put a frame of `Projector.years` in bands."""
        in_default, parts = floats(year["chance_in_default"]), []
        for case, (chance, name) in enumerate(
            [(1 - in_default, "pd_if_sound"), (in_default, "pd_if_in_default")]
        ):
            weight = chance * floats(year["survival"])
            kept = weight > 0
            pds, firm = floats(year[name])[kept], year["firm"].to_numpy(np.int64)[kept]
            band = np.round(logit(pds) / _WIDTH + _BANDS / 2).clip(0, _BANDS - 1).astype(np.int64)
            parts.append(
                _Cells((2 * firm + case) * _BANDS + band, weight[kept], weight[kept] * pds)
            )
        return cls({int(year["horizon"].iloc[0]): _Cells.merging(*parts)})

    def __add__(self, other: "PdBands") -> "PdBands":
        shared = self.by_horizon.keys() & other.by_horizon.keys()
        merged = {h: _Cells.merging(self.by_horizon[h], other.by_horizon[h]) for h in shared}
        return PdBands(self.by_horizon | other.by_horizon | merged)

    def to_frame(self, firm_ids: ExtensionArray) -> pd.DataFrame:
        """A row per horizon, firm, case and band, with its mean PD. A firm's weights add to 1."""
        frames = []
        for horizon, cells in sorted(self.by_horizon.items()):
            firm, case = np.divmod(cells.keys // _BANDS, 2)
            columns = {
                "firm_id": firm_ids.take(firm),
                "horizon": np.int32(horizon),
                "was_in_default": case == 1,
                "weight": cells.weight / np.bincount(firm, cells.weight)[firm],
                "pd": cells.weighted_pd / cells.weight,
            }
            frames.append(pd.DataFrame(columns))
        return pd.concat(frames) if frames else pd.DataFrame()
