"""Tunes the paper's seven classifiers, with our code and from off-the-shelf parts.

Both sides have the same rows, folds and candidates. At this size our search samples nothing.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import fbeta_score

import plain_classifiers
from firmstress.annual_pd.classification import classify
from firmstress.annual_pd.folds import assign_folds
from firmstress.estimators.features import Feature
from firmstress.warehouse.settings import Settings
from measuring import Result, timed
from plain_classifiers import GRIDS
from synthetic import firm_years

_RATIOS = [f"x{at}" for at in range(19)]
_TRAINING_ROWS = 10_000


def _panel(scale: float) -> pd.DataFrame:
    """The training rows, with as many to set thresholds and twice as many for a steady test."""
    panel = firm_years(round(4 * _TRAINING_ROWS * scale))
    part = panel["firm_id"] % 4
    return panel.assign(
        sample=np.where(part < 2, "cross_validation", "test"), is_evaluation=part == 1
    )


def ours(_: Path, scale: float) -> Result:
    panel = _panel(scale)
    fitted, seconds = timed(lambda: classify(panel, list(map(Feature, _RATIOS)), Settings()))
    f2 = {}
    for row in fitted.to_pylist():
        test = pd.DataFrame(row["scores"]).query("sample == 'test'")
        f2[row["model"]] = fbeta_score(test["outcome"], test["score"] >= row["threshold"], beta=2)
        if [json.loads(trial["hyperparameters"]) for trial in row["trials"]] != GRIDS[row["model"]]:
            sys.exit(f"The peer does not have our candidates for {row['model']}.")
    return {"seconds": seconds, "test F2": {name: round(f2[name], 4) for name in sorted(f2)}}


def peer(_: Path, scale: float) -> Result:
    panel = _panel(scale)
    evaluation, test = panel[panel["is_evaluation"]], panel[panel["sample"] == "test"]
    training = panel.drop(evaluation.index).drop(test.index)
    folds = assign_folds(training, Settings().seed)

    def work() -> dict[str, float]:
        tuned = plain_classifiers.tune([*GRIDS], training, folds, evaluation, _RATIOS, ["sector"])
        return {name: round(tuned[name].f2(test), 4) for name in sorted(tuned)}

    f2, seconds = timed(work)
    return {"seconds": seconds, "test F2": f2}
