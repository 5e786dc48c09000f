"""The paper's seven classifiers on 300,000 rows, and the same from off-the-shelf parts."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from imblearn.over_sampling import SMOTENC
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import fbeta_score
from sklearn.preprocessing import PolynomialFeatures
from xgboost import XGBClassifier

from firmstress.default_risk.classification import classify
from firmstress.default_risk.features import Feature
from firmstress.default_risk.metrics import best_f2_threshold
from firmstress.settings import Settings
from measuring import timed
from synthetic import firm_years

_RATIOS = [f"x{at}" for at in range(19)]
_FOLDS, _BOOSTED_GRID, _FOREST_GRID = 5, 72, 3
_TIMED_TREES, _TREES = 4, 200


def _panel() -> pd.DataFrame:
    panel = firm_years(300_000)
    part = panel["firm_id"] % 20
    return panel.assign(
        sample=np.where(part < 17, "cross_validation", "test"), is_evaluation=part.between(15, 16)
    )


def ours(_: Path) -> dict[str, Any]:
    panel = _panel()
    fitted, seconds = timed(lambda: classify(panel, list(map(Feature, _RATIOS)), Settings()))
    f2 = {}
    for row in fitted.to_pylist():
        test = pd.DataFrame(row["scores"]).query("sample == 'test'")
        f2[row["model"]] = round(
            fbeta_score(test["outcome"], test["score"] >= row["threshold"], beta=2), 4
        )
    return {"seconds": seconds, "test F2": f2}


def peer(_: Path) -> dict[str, Any]:
    """One fit of each kind, multiplied by Table 4's grids and folds. The 2,228 penalties of Lasso
    and Ridge count as one fit each, so the total is a lower bound."""
    panel = _panel()
    columns = panel[_RATIOS].assign(sector=panel["sector"].cat.codes).to_numpy()
    outcome, is_test = panel["outcome"].to_numpy(), (panel["sample"] == "test").to_numpy()
    is_evaluation = panel["is_evaluation"].to_numpy()
    is_training = ~is_test & ~is_evaluation
    sampler = SMOTENC([len(_RATIOS)], random_state=1)
    (balanced, labels), resampling = timed(
        lambda: sampler.fit_resample(columns[is_training], outcome[is_training])
    )

    def judge(model: Any, degree: int = 1) -> tuple[float, float]:
        def design(rows: np.ndarray) -> np.ndarray:
            terms = PolynomialFeatures(degree, include_bias=False).fit_transform(rows[:, :-1])
            return np.hstack([terms, np.eye(14)[rows[:, -1].astype(int)]])

        matrix = design(balanced)
        _, seconds = timed(lambda: model.fit(matrix, labels))
        score = model.predict_proba(design(columns))[:, 1]
        threshold = best_f2_threshold(score[is_evaluation], outcome[is_evaluation])
        return round(fbeta_score(outcome[is_test], score[is_test] >= threshold, beta=2), 4), seconds

    boosting = {"max_depth": 4, "learning_rate": 0.1, "subsample": 0.8, "colsample_bytree": 0.9}
    results = {
        "logit_1": judge(LogisticRegression(max_iter=1000)),
        "logit_3": judge(LogisticRegression(max_iter=1000), degree=2),
        "xgboost": judge(XGBClassifier(n_estimators=_TREES, min_child_weight=5, **boosting)),
    }
    forest = judge(RandomForestClassifier(_TIMED_TREES, min_samples_leaf=10, n_jobs=-1))[1]
    # A fold trains on four fifths of the rows, and the final fit on all.
    once, grids = _FOLDS * 0.8 + 1, _FOLDS * 0.8
    seconds = once * (resampling + 2 * results["logit_1"][1] + 3 * results["logit_3"][1])
    seconds += (grids * _BOOSTED_GRID + 1) * results["xgboost"][1]
    seconds += (grids * _FOREST_GRID + 1) * forest * _TREES / _TIMED_TREES
    return {
        "seconds": seconds,
        "extrapolated": True,
        "test F2": {k: v[0] for k, v in results.items()},
    }
