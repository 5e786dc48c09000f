"""The scores that fitting needs. The published ones are computed in SQL."""

import numpy as np
from sklearn.metrics import precision_recall_curve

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
    precision, recall, thresholds = precision_recall_curve(outcome, probability)
    return float(thresholds[np.argmax(f2_score(precision[:-1], recall[:-1]))])
