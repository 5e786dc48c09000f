"""Many small autoregressions at once, with the SCAD penalty of Fan and Li (2001)."""

import numpy as np

from firmstress.warehouse.frames import Floats

_SHAPE = 3.7
_PENALTIES = np.geomspace(1, 0.02, 12)
_MOST_SWEEPS = 200


def scad_threshold(value: Floats, penalty: float) -> Floats:
    """Shrink by SCAD's rule: small values go to zero, and large ones stay as they are."""
    size = np.abs(value)
    soft = np.maximum(size - penalty, 0)
    between = ((_SHAPE - 1) * size - _SHAPE * penalty) / (_SHAPE - 2)
    return np.asarray(np.sign(value) * np.minimum(np.maximum(soft, between), size))


def scad_autoregressions(series: Floats, order: int) -> tuple[Floats, Floats, Floats]:
    """Fit an autoregression to each row of `series`, at the SCAD penalty with the best BIC.

    Returns the constants, the coefficient of each lag, and the residuals' deviations. All are NaN
    for a row that never varies.
    """
    windows = np.lib.stride_tricks.sliding_window_view(series, order + 1, axis=1)[:, :, ::-1]
    count, means, deviations = windows.shape[1], windows.mean(axis=1), windows.std(axis=1)
    deviations[~(deviations > 1e-9).all(axis=1)] = np.nan
    scaled = (windows - means[:, np.newaxis]) / deviations[:, np.newaxis]
    products = np.einsum("nta,ntb->nab", scaled, scaled) / count
    gram, target = products[:, 1:, 1:], products[:, 0, 1:]

    slopes, best = np.zeros_like(target), np.full_like(target, np.nan)
    best_score, best_variance = np.full(len(series), np.inf), np.full(len(series), np.nan)
    for penalty in _PENALTIES:
        for _ in range(_MOST_SWEEPS):
            last = slopes.copy()
            for lag in range(order):
                partial = target[:, lag] - np.einsum("nb,nb->n", gram[:, lag], slopes)
                slopes[:, lag] = scad_threshold(partial + slopes[:, lag], penalty)
            if not (np.abs(slopes - last) > 1e-5).any():
                break
        explained = np.einsum(
            "na,na->n", slopes, 2 * target - np.einsum("nab,nb->na", gram, slopes)
        )
        variance, used = np.maximum(1 - explained, 1e-12), np.count_nonzero(slopes, axis=1)
        score = count * np.log(variance) + np.log(count) * used
        wins = score < best_score - 1e-9
        best[wins], best_score[wins] = slopes[wins], score[wins]
        best_variance[wins] = (variance * count / (count - 1 - used))[wins]
    lags = best * deviations[:, :1] / deviations[:, 1:]
    constant = means[:, 0] - np.einsum("na,na->n", lags, means[:, 1:])
    return constant, lags, deviations[:, 0] * np.sqrt(best_variance)
