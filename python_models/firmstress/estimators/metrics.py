"""The scores that fitting and validation need."""

import numpy as np

from firmstress.estimators.links import softplus
from firmstress.warehouse.frames import Floats


def log_score(log_odds: Floats, outcome: Floats) -> float:
    return float(np.mean(softplus(log_odds) - outcome * log_odds))


def f2_score(precision: Floats, recall: Floats) -> Floats:
    """The F2 score, which favours recall: equation 15 of Cuesta-Mora and Gómez (2025)."""
    denominator = 4 * precision + recall
    return np.asarray(5 * precision * recall / np.where(denominator > 0, denominator, 1))


def f2_at_even_odds(log_odds: Floats, outcome: Floats) -> float:
    is_flagged = log_odds >= 0
    return float(5 * outcome[is_flagged].sum() / max(4 * outcome.sum() + is_flagged.sum(), 1))


def best_f2_threshold(probability: Floats, outcome: Floats) -> float:
    """The cut with the highest F2, among all cuts. A firm at or above it is at risk."""
    ordered, of_defaults = np.sort(probability), np.sort(probability[outcome > 0])
    # A cut between two defaults only flags more survivors than the cut at the next default.
    cuts = of_defaults if len(of_defaults) else ordered[:1]
    caught = len(of_defaults) - np.searchsorted(of_defaults, cuts)
    flagged = len(ordered) - np.searchsorted(ordered, cuts)
    return float(cuts[np.argmax(f2_score(caught / flagged, caught / len(cuts)))])


def auc(score: Floats, outcome: Floats) -> float:
    """The chance that a default has a higher score than a survivor. A tie counts as half."""
    return sorted_auc(np.sort(score[outcome > 0]), np.sort(score[outcome == 0]))[0]


def sorted_auc(of_defaults: Floats, of_survivors: Floats) -> tuple[float, float]:
    """The AUC of two sorted sets of scores and DeLong's standard error, or NaN with too few."""
    defaults, survivors = len(of_defaults), len(of_survivors)
    if not (defaults and survivors):
        return np.nan, np.nan
    ends = [of_survivors.searchsorted(of_defaults), of_survivors.searchsorted(of_defaults, "right")]
    # The share of the other class that each row outranks.
    outranked = (ends[0] + ends[1]) / (2 * survivors)
    if min(defaults, survivors) < 2:
        return float(outranked.mean()), np.nan
    outranking = np.bincount(np.concatenate(ends), minlength=survivors)[:survivors].cumsum()
    variance = outranked.var(ddof=1) / defaults
    variance += (outranking / (2 * defaults)).var(ddof=1) / survivors
    return float(outranked.mean()), float(np.sqrt(variance))
