"""Times the paper's seven classifiers on 300,000 rows, and the same from off-the-shelf parts."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from imblearn.over_sampling import SMOTENC
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import fbeta_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler
from xgboost import XGBClassifier

from firmstress.annual_pd.classification import classify
from firmstress.estimators.features import Feature
from firmstress.estimators.metrics import best_f2_threshold
from firmstress.warehouse.settings import Settings
from measuring import timed
from synthetic import firm_years

_RATIOS = [f"x{at}" for at in range(19)]
_FOLDS, _BOOSTED_GRID, _FOREST_GRID = 5, 72, 3
_GROWN_TREES, _TREES = 50, 200


def _panel() -> pd.DataFrame:
    panel = firm_years(300_000)
    part = panel["firm_id"] % 20
    return panel.assign(
        sample=np.where(part < 17, "cross_validation", "test"), is_evaluation=part.between(15, 16)
    )


def ours(folder: Path) -> dict[str, Any]:
    """Time our tuning of the seven classifiers, and leave the chosen values for the peer."""
    panel = _panel()
    fitted, seconds = timed(lambda: classify(panel, list(map(Feature, _RATIOS)), Settings()))
    f2, chosen = {}, {}
    for row in fitted.to_pylist():
        test = pd.DataFrame(row["scores"]).query("sample == 'test'")
        f2[row["model"]] = round(
            fbeta_score(test["outcome"], test["score"] >= row["threshold"], beta=2), 4
        )
        (best,) = (trial for trial in row["trials"] if trial["is_chosen"])
        chosen[row["model"]] = json.loads(best["hyperparameters"])
    (folder / "chosen.json").write_text(json.dumps(chosen))
    return {"seconds": seconds, "test F2": f2, "chosen": chosen}


def peer(folder: Path) -> dict[str, Any]:
    """Estimate how long off-the-shelf libraries would take to tune the seven classifiers.

    It times one fit of each at the values that we chose, and multiplies by Table 4's grids and
    folds. The 2,228 penalties of Lasso and Ridge count as one fit each, so the total is a lower
    bound.
    """
    chosen = json.loads((folder / "chosen.json").read_text())
    panel = _panel()
    columns = panel[_RATIOS].assign(sector=panel["sector"].cat.codes).to_numpy()
    outcome, is_test = panel["outcome"].to_numpy(), (panel["sample"] == "test").to_numpy()
    is_evaluation = panel["is_evaluation"].to_numpy()
    is_training = ~is_test & ~is_evaluation
    sampler = SMOTENC([len(_RATIOS)], random_state=1)
    (balanced, labels), resampling = timed(
        lambda: sampler.fit_resample(columns[is_training], outcome[is_training])
    )

    def judge(model: Any, terms: str = "linear") -> tuple[float, float]:
        def design(rows: np.ndarray) -> np.ndarray:
            ratios = rows[:, :-1]
            if terms == "squares":
                ratios = np.hstack([ratios, ratios**2])
            elif terms == "interactions":
                ratios = PolynomialFeatures(2, include_bias=False).fit_transform(ratios)
            return np.hstack([ratios, np.eye(14)[rows[:, -1].astype(int)]])

        matrix = design(balanced)
        _, seconds = timed(lambda: model.fit(matrix, labels))
        score = model.predict_proba(design(columns))[:, 1]
        threshold = best_f2_threshold(score[is_evaluation], outcome[is_evaluation])
        return round(fbeta_score(outcome[is_test], score[is_test] >= threshold, beta=2), 4), seconds

    def penalised(name: str, **options: Any) -> tuple[float, float]:
        model = LogisticRegression(C=1 / (chosen[name]["lambda"] * len(labels)), **options)
        return judge(make_pipeline(StandardScaler(), model), "interactions")

    boosting = chosen["xgboost"] | {"subsample": 0.8, "colsample_bytree": 0.9}
    leaf = chosen["random_forest"]["min_node_size"]
    results = {
        "random_forest": judge(
            RandomForestClassifier(_GROWN_TREES, min_samples_leaf=leaf, n_jobs=-1, random_state=1)
        ),
        "xgboost": judge(XGBClassifier(n_estimators=boosting.pop("rounds"), **boosting)),
        "lasso": penalised("lasso", l1_ratio=1, solver="saga", tol=0.01, random_state=1),
        "ridge": penalised("ridge", max_iter=1000),
        "logit_3": judge(LogisticRegression(max_iter=1000), "interactions"),
        "logit_2": judge(LogisticRegression(max_iter=1000), "squares"),
        "logit_1": judge(LogisticRegression(max_iter=1000)),
    }
    times = {name: seconds for name, (_, seconds) in results.items()}
    # A fold trains on four fifths of the rows, and the final fit on all.
    once, grids = _FOLDS * 0.8 + 1, _FOLDS * 0.8
    seconds = (grids * _BOOSTED_GRID + 1) * times.pop("xgboost")
    seconds += (grids * _FOREST_GRID + 1) * times.pop("random_forest") * _TREES / _GROWN_TREES
    seconds += once * (resampling + sum(times.values()))
    return {
        "seconds": seconds,
        "extrapolated from seconds": round(resampling + sum(s for _, s in results.values())),
        "test F2": {name: f2 for name, (f2, _) in results.items()},
    }
