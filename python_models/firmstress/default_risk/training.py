"""Fits, calibrates and compares the classifiers, on the training sample alone.

Calibration, threshold and champion all rest on scores for firms that the scoring model never saw.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import logit
from sklearn.metrics import log_loss, precision_recall_curve
from sklearn.model_selection import StratifiedKFold
from threadpoolctl import threadpool_limits

from firmstress.default_risk.classifiers import CLASSIFIERS, fit_logistic
from firmstress.default_risk.model import Calibration, PdModel
from firmstress.errors import NotEstimableError
from firmstress.frames import Floats, Integers, floats
from firmstress.settings import Settings

TRAINING_SAMPLE = "cross_validation"
FOLDS = 5
MIN_FIRMS_PER_OUTCOME = 20

_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "is_champion": pa.bool_(),
        "threshold": pa.float64(),
        "features": pa.list_(pa.string()),
        "fitted_model": pa.string(),
        "held_out": pa.list_(
            pa.struct(
                {
                    "firm_id": pa.string(),
                    "fiscal_year": pa.int32(),
                    "pd": pa.float64(),
                    "has_imputed_features": pa.bool_(),
                }
            )
        ),
        "problem": pa.string(),
    }
)


@dataclass(frozen=True)
class Trained:
    model: PdModel
    held_out_pd: Floats


def train_models(panel: pd.DataFrame, settings: Settings) -> pa.Table:
    """A row per classifier, with the fitted model or the `problem` that prevented it."""
    training = panel[panel["sample"] == TRAINING_SAMPLE].sort_values(
        ["firm_id", "fiscal_year"], ignore_index=True
    )
    rows: dict[str, dict[str, object]] = {}
    log_scores = {}
    with threadpool_limits(settings.threads):
        for name in CLASSIFIERS:
            try:
                trained = train(name, training, settings)
            except NotEstimableError as problem:
                rows[name] = {"problem": str(problem)}
                continue
            log_scores[name] = log_loss(floats(training["outcome"]), trained.held_out_pd)
            features = trained.model.classifier.features
            held_out = training[["firm_id", "fiscal_year"]].assign(
                pd=trained.held_out_pd, has_imputed_features=features.is_imputed(training)
            )
            rows[name] = {
                "threshold": trained.model.threshold,
                "features": list(features.scalings),
                "fitted_model": trained.model.model_dump_json(),
                "held_out": held_out.to_dict("records"),
            }
    champion = min(log_scores, key=log_scores.__getitem__, default=None)
    return pa.Table.from_pylist(
        [{"model": name, "is_champion": name == champion, **row} for name, row in rows.items()],
        _SCHEMA,
    )


def train(name: str, training: pd.DataFrame, settings: Settings) -> Trained:
    folds = firm_folds(training, settings.seed)
    fit = CLASSIFIERS[name].tune(training, folds, settings)
    held_out = np.empty(len(training))
    for fold in range(FOLDS):
        is_held_out = folds == fold
        held_out[is_held_out] = fit(training[~is_held_out]).log_odds(training[is_held_out])

    outcome = floats(training["outcome"])
    calibration = calibrate(held_out, outcome)
    held_out_pd = calibration.apply(held_out)
    model = PdModel(
        classifier=fit(training),
        calibration=calibration,
        threshold=best_f2_threshold(held_out_pd, outcome),
    )
    return Trained(model, held_out_pd)


def firm_folds(training: pd.DataFrame, seed: int) -> Integers:
    """Each row's fold. A firm stays in one, and firms that default are spread evenly."""
    outcomes = training["outcome"].astype(bool).groupby(training["firm_id"])
    ever_defaults = outcomes.any()
    defaulting, surviving = int(ever_defaults.sum()), int((~outcomes.all()).sum())
    if min(defaulting, surviving) < MIN_FIRMS_PER_OUTCOME:
        raise NotEstimableError(
            f"Training needs {MIN_FIRMS_PER_OUTCOME} firms with a default and as many with a year "
            f"free of one, and has {defaulting} and {surviving}. Supply loans or firm_events that "
            "cover more firms or years, or set a later 'test_from_year'."
        )
    strata = ever_defaults if (~ever_defaults).sum() >= FOLDS else np.zeros(len(ever_defaults))
    folds = np.empty(len(ever_defaults), dtype=np.int64)
    splitter = StratifiedKFold(FOLDS, shuffle=True, random_state=seed)
    for fold, (_, members) in enumerate(splitter.split(folds, strata)):
        folds[members] = fold
    return folds[ever_defaults.index.get_indexer(pd.Index(training["firm_id"]))]


def calibrate(log_odds: Floats, outcome: Floats) -> Calibration:
    """Platt scaling."""
    if np.ptp(log_odds) > 0:
        fit = fit_logistic(log_odds[:, np.newaxis], outcome, inverse_penalty=100)
        if fit.coef_[0, 0] > 0:
            return Calibration(intercept=fit.intercept_[0], slope=fit.coef_[0, 0])
    # Scores with no skill give every firm the default rate, never a reversed ranking.
    return Calibration(intercept=logit(outcome.mean()), slope=0)


def f2_score(precision: Floats, recall: Floats) -> Floats:
    """Equation 15."""
    denominator = 4 * precision + recall
    return np.asarray(5 * precision * recall / np.where(denominator > 0, denominator, 1))


def best_f2_threshold(probability: Floats, outcome: Floats) -> float:
    """The cut with the highest F2, among all cuts. A firm at or above it is at risk."""
    precision, recall, thresholds = precision_recall_curve(outcome, probability)
    return float(thresholds[np.argmax(f2_score(precision[:-1], recall[:-1]))])
