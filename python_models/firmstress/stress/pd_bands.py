"""How each firm's PD is spread over its draws, in narrow bands so that many draws take no room."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa

from firmstress.stress.projection import Projected
from firmstress.warehouse.frames import Floats, Integers, nested

PD_BANDS = nested({"was_in_default": pa.bool_(), "weight": pa.float64(), "pd": pa.float64()})
# In log-odds, so a band's PDs lie within about a tenth of its middle.
_WIDTH = 0.2
_BANDS = 256
FAN = {"pd_p10": 0.1, "pd_p50": 0.5, "pd_p90": 0.9}


class _Cells(NamedTuple):
    """The weight in each cell, and that times its PD. A cell is a firm, a case and a band."""

    keys: Integers
    weight: Floats
    weighted_pd: Floats


def _merged(*parts: _Cells) -> _Cells:
    keys, weight, weighted_pd = map(np.concatenate, zip(*parts, strict=True))
    # The keys come in long sorted runs, which a stable sort only has to merge.
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    is_first = np.diff(keys, prepend=-1) > 0
    cell = is_first.cumsum() - 1
    sums = (np.asarray(np.bincount(cell, each[order]), float) for each in (weight, weighted_pd))
    return _Cells(keys[is_first], *sums)


@dataclass(frozen=True)
class PdBands:
    """The draws' weights by firm and band of PD. Those of further draws can be added."""

    by_horizon: dict[int, _Cells] = field(default_factory=dict)

    @classmethod
    def of(cls, year: Projected) -> Self:
        in_default, firm, parts = year["chance_in_default"], np.arange(year.firms), []
        for case, (chance, name) in enumerate(
            [(1 - in_default, "pd_if_sound"), (in_default, "pd_if_in_default")]
        ):
            weight, pds = chance * year["survival"], year[name]
            with np.errstate(divide="ignore"):
                band = np.round(np.log(pds / (1 - pds)) / _WIDTH + _BANDS / 2).clip(0, _BANDS - 1)
            keys, kept = (2 * firm + case) * _BANDS + band.astype(np.int64), weight > 0
            parts.append(_Cells(keys[kept], weight[kept], (weight * pds)[kept]))
        return cls({year.horizon: _merged(*parts)})

    def __add__(self, other: "PdBands") -> "PdBands":
        shared = self.by_horizon.keys() & other.by_horizon.keys()
        merged = {h: _merged(self.by_horizon[h], other.by_horizon[h]) for h in shared}
        return PdBands(self.by_horizon | other.by_horizon | merged)

    def by_firm(self, horizon: int, firms: int) -> pa.Array:
        """Each firm's list of cases and bands, with their mean PDs. Its weights add up to 1."""
        cells = self.by_horizon[horizon]
        firm, case = np.divmod(cells.keys // _BANDS, 2)
        weight = cells.weight / np.bincount(firm, cells.weight)[firm]
        bands = pa.StructArray.from_arrays(
            [case == 1, weight, cells.weighted_pd / cells.weight], fields=list(PD_BANDS.value_type)
        )
        return pa.ListArray.from_arrays(
            np.searchsorted(firm, np.arange(firms + 1)), bands, PD_BANDS
        )

    def fan(self, horizon: int, firms: int) -> dict[str, Floats]:
        """Each firm's percentiles of `FAN`: the mean PD of the band in which each falls."""
        cells = self.by_horizon[horizon]
        firm, band = cells.keys // (2 * _BANDS), cells.keys % _BANDS
        pooled = _merged(cells._replace(keys=firm * _BANDS + band))
        firm, pds = pooled.keys // _BANDS, pooled.weighted_pd / pooled.weight
        # Each firm's shares add up to 1, so one running sum serves them all.
        running = np.cumsum(pooled.weight / np.bincount(firm, pooled.weight)[firm])
        present = np.unique(firm)
        found = {name: np.full(firms, np.nan) for name in FAN}
        for name, share in FAN.items():
            # The margin keeps rounding from passing a band that ends exactly at the share.
            found[name][present] = pds[running.searchsorted(np.arange(len(present)) + share - 1e-7)]
        return found
