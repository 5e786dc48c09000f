"""Vectorised dates for the synthetic files."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def month_end(year: ArrayLike, month: ArrayLike) -> NDArray[np.datetime64]:
    following = (np.asarray(year) - 1970) * 12 + np.asarray(month)
    first_day: NDArray[np.datetime64] = following.astype("datetime64[M]").astype("datetime64[D]")
    return first_day - np.timedelta64(1, "D")
