"""Classifies firms as printed in section 5 of Cuesta-Mora and Gómez (2025).

That is SMOTE, a search on F2, and a tuned threshold. SMOTE inflates the scores, so they sort firms
into two classes and are never used as PDs.
"""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit

from firmstress.annual_pd.folds import TRAINING_SAMPLE, examples_of
from firmstress.annual_pd.learners import requested_classifiers
from firmstress.annual_pd.search import TRIALS, Tuned, tune
from firmstress.estimators.features import Feature, Features, of_family
from firmstress.estimators.learning import Examples, Purpose
from firmstress.estimators.metrics import best_f2_threshold
from firmstress.estimators.resampling import balanced
from firmstress.estimators.sampling import ENOUGH_ROWS
from firmstress.warehouse.frames import by_firm_and_year, floats, nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_MOST_ROWS = 1_000_000
_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "threshold": pa.float64(),
        "trials": TRIALS,
        "scores": nested({"sample": pa.string(), "score": pa.float64(), "outcome": pa.bool_()}),
        "problem": pa.string(),
    }
)


def classifying_features(catalogue: Sequence[Feature]) -> Mapping[str, Feature]:
    return of_family(catalogue, "paper", "own")


def classify(panel: pd.DataFrame, catalogue: Sequence[Feature], settings: Settings) -> pa.Table:
    """Fit the requested classifiers after SMOTE, and tune each one's threshold on F2.

    Returns a row per classifier, with its scores outside the training part, or its `problem`.
    """
    learners = requested_classifiers(settings)
    if not learners:
        return records([], _SCHEMA)
    about = classifying_features(catalogue)
    purpose = Purpose(True, settings.search == "paper", settings.seed)

    def to_examples(rows: pd.DataFrame, most_rows: int = _MOST_ROWS) -> Examples:
        features = Features.learn(rows, about, settings.winsor_share)
        return balanced(examples_of(rows, features, about), purpose, most_rows)

    training = by_firm_and_year(
        panel, (panel["sample"] == TRAINING_SAMPLE) & ~panel["is_evaluation"]
    )
    for_folds = partial(to_examples, most_rows=ENOUGH_ROWS)
    found = tune(learners, training, to_examples, purpose, settings, for_folds)
    del training
    judged = by_firm_and_year(
        panel, panel["is_evaluation"] | panel["sample"].isin(["test", "out_of_time"])
    )
    is_evaluation = judged["is_evaluation"].to_numpy()
    outcome = floats(judged["outcome"])
    labels = judged[["outcome"]].assign(
        sample=judged["sample"].astype(str).mask(is_evaluation, "evaluation")
    )
    # Every fit has the same features.
    fits = [each for each in found.values() if not isinstance(each, str)]
    matrix = fits[0].features.matrix(judged) if fits else np.empty(0)

    def judge(name: str, tuned: Tuned | str) -> dict[str, object]:
        if isinstance(tuned, str):
            return {"model": name, "problem": tuned}
        score = expit(tuned.scorer.log_odds(matrix))
        threshold = best_f2_threshold(score[is_evaluation], outcome[is_evaluation])
        scores = labels.assign(score=score)
        return {"model": name, "threshold": threshold, "trials": tuned.trials, "scores": scores}

    jobs = [partial(judge, *each) for each in found.items()]
    return records(run_jobs("classifying", jobs, settings, stay_local=True), _SCHEMA)
