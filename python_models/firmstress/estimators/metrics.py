"""The scores that fitting needs. The published ones are computed in SQL."""

import numpy as np

from firmstress.warehouse.frames import Floats


def log_score(log_odds: Floats, outcome: Floats) -> float:
    return float(np.mean(np.logaddexp(0, log_odds) - outcome * log_odds))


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
    of_defaults, of_survivors = np.sort(score[outcome > 0]), np.sort(score[outcome == 0])
    below = np.searchsorted(of_survivors, of_defaults, "left")
    at_or_below = np.searchsorted(of_survivors, of_defaults, "right")
    return float((below + at_or_below).mean() / (2 * len(of_survivors)))
