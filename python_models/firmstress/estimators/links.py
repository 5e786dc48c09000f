"""The binomial likelihood under each link, with its first two derivatives in the predictor."""

from collections.abc import Callable

import numpy as np

from firmstress.estimators.normal import log_cdf
from firmstress.warehouse.frames import Floats

# From (predictor, events, non-events) to (log-likelihood, score, observed information) by row.
Link = Callable[[Floats, Floats, Floats], tuple[Floats, Floats, Floats]]
# Keeps an exponential finite.
_LARGEST_EXPONENT = 700


def logistic(predictor: Floats) -> Floats:
    """The inverse of the logit, several times faster than SciPy's `expit`."""
    odds_against = np.exp(np.minimum(-predictor, _LARGEST_EXPONENT))
    odds_against += 1
    return np.asarray(np.reciprocal(odds_against, out=odds_against))


def softplus(predictor: Floats) -> Floats:
    """log(1 + exp(predictor)), several times faster than by `np.logaddexp`."""
    return np.asarray(np.maximum(predictor, 0) + np.log1p(np.exp(-np.abs(predictor))))


def logit(predictor: Floats, events: Floats, others: Floats) -> tuple[Floats, Floats, Floats]:
    trials, chance = events + others, logistic(predictor)
    expected = trials * chance
    return (
        trials * np.log(chance) - others * np.maximum(predictor, -_LARGEST_EXPONENT),
        events - expected,
        expected * (1 - chance),
    )


def probit(predictor: Floats, events: Floats, others: Floats) -> tuple[Floats, Floats, Floats]:
    if not (events * others).any():
        # Each row has one outcome, so the costly normal tail is needed on one side only.
        side, trials = np.sign(events - others), events + others
        log_seen, slope = log_cdf(side * predictor)
        slope *= side
        score = trials * slope
        return trials * log_seen, score, score * (slope + predictor)
    (log_chance, up), (log_rest, down) = log_cdf(predictor), log_cdf(-predictor)
    return (
        events * log_chance + others * log_rest,
        events * up - others * down,
        events * up * (up + predictor) + others * down * (down - predictor),
    )


def log_intensity(
    predictor: Floats, events: Floats, others: Floats
) -> tuple[Floats, Floats, Floats]:
    """The complementary log-log link: an event has probability 1 - exp(-exp(predictor))."""
    intensity = np.exp(np.clip(predictor, -300, 5))
    chance = -np.expm1(-intensity)
    slope = intensity * np.exp(-intensity) / chance
    return (
        events * np.log(chance) - others * intensity,
        events * slope - others * intensity,
        np.maximum(events * slope * (intensity / chance - 1), 0) + others * intensity,
    )
