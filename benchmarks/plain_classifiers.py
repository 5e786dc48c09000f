"""The classifiers of Cuesta-Mora and Gómez (2025), from off-the-shelf parts alone.

It makes our default search: all candidates meet the first fold, and the best quarter all five.
Each fold is resampled once for all models, penalties start from the last fit, and jobs share the
cores.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, product
from typing import Any

import numpy as np
import pandas as pd
from imblearn.over_sampling import SMOTENC
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import fbeta_score, precision_recall_curve
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, PolynomialFeatures, StandardScaler
from sklearn.utils.parallel import Parallel, delayed
from threadpoolctl import threadpool_limits
from xgboost import XGBClassifier

Candidate = dict[str, float]
_SHAPES = zip(
    product((2, 4, 6), (0.1, 0.15), (5, 10)), cycle((0, 0.005, 0.0075, 0.01, 0.015, 0.025))
)
GRIDS: dict[str, list[Candidate]] = {
    "lasso": [{"lambda": s} for s in (1, 0.03, 0.01, 5e-3, 2e-3, 1e-3, 5e-4, 2e-4, 1e-4, 1e-5)],
    "xgboost": [
        {"max_depth": depth, "eta": eta, "min_child_weight": weight, "gamma": gamma, "rounds": 200}
        for (depth, eta, weight), gamma in _SHAPES
    ],
    "random_forest": [{"min_node_size": size} for size in (5, 10, 15)],
    "ridge": [{"lambda": s} for s in (100, 10, 1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-5)],
    "logit_3": [{}],
    "logit_2": [{}],
    "logit_1": [{}],
}
FOLDS = 5
_SEARCH_TREES, _TREES = 25, 200


class Sample:
    """Training rows that are winsorised, standardised and balanced by SMOTE."""

    def __init__(self, rows: pd.DataFrame, ratios: list[str], categories: list[str]) -> None:
        self.ratios, self.categories = ratios, categories
        self._limits = rows[ratios].quantile([0.01, 0.99]).to_numpy()
        kept = rows[ratios].clip(*self._limits, axis="columns")
        self._median, self._deviation = kept.median(), kept.std()
        self._levels = [pd.Index(rows[name].unique()) for name in categories]
        coded = self._coded(rows)
        sampler = SMOTENC(list(range(len(ratios), coded.shape[1])), random_state=1)
        balanced, self.outcome = sampler.fit_resample(coded, rows["outcome"].to_numpy(int))
        self.matrix = self._with_dummies(balanced)

    def like(self, rows: pd.DataFrame) -> np.ndarray:
        """Other rows, in the columns of `matrix`."""
        return self._with_dummies(self._coded(rows))

    def _coded(self, rows: pd.DataFrame) -> np.ndarray:
        kept = rows[self.ratios].clip(*self._limits, axis="columns")
        pairs = zip(self.categories, self._levels, strict=True)
        codes = [levels.get_indexer(pd.Index(rows[name])) for name, levels in pairs]
        return np.column_stack([((kept - self._median) / self._deviation).fillna(0), *codes])

    def _with_dummies(self, coded: np.ndarray) -> np.ndarray:
        width = len(self.ratios)
        dummies = [coded[:, [width + at]] == range(len(v)) for at, v in enumerate(self._levels)]
        return np.hstack([coded[:, :width], *dummies])


@dataclass(frozen=True)
class Classifier:
    """A final fit, with the threshold that gave the best F2."""

    sample: Sample
    model: Any
    threshold: float

    def flags(self, rows: pd.DataFrame) -> np.ndarray:
        return np.asarray(self.model.predict_proba(self.sample.like(rows))[:, 1] >= self.threshold)

    def f2(self, rows: pd.DataFrame) -> float:
        return float(fbeta_score(rows["outcome"].astype(bool), self.flags(rows), beta=2))


def tune(
    names: Sequence[str],
    training: pd.DataFrame,
    folds: np.ndarray,
    evaluation: pd.DataFrame,
    ratios: list[str],
    categories: list[str],
) -> dict[str, Classifier]:
    """Search each model's grid on F2, fit the winner, and set its threshold on `evaluation`."""
    side_by_side = Parallel(n_jobs=-1, prefer="threads")

    def judge(name: str, candidates: list[Candidate], fold: int) -> list[float]:
        held_out = training[folds == fold]
        matrix, outcome = parts[fold].like(held_out), held_out["outcome"].astype(int)
        models = _fits(name, candidates, parts[fold], _SEARCH_TREES)
        return [fbeta_score(outcome, model.predict(matrix), beta=2) for model in models]

    def finish(name: str, candidate: Candidate) -> Classifier:
        model = next(_fits(name, [candidate], whole, _TREES))
        score = model.predict_proba(whole.like(evaluation))[:, 1]
        precision, recall, cuts = precision_recall_curve(evaluation["outcome"].astype(int), score)
        f2 = 5 * precision * recall / np.maximum(4 * precision + recall, 1e-12)
        return Classifier(whole, model, cuts[f2[:-1].argmax()])

    with threadpool_limits(1):
        subsets = [training, *(training[folds != fold] for fold in range(FOLDS))]
        whole, *parts = side_by_side(delayed(Sample)(s, ratios, categories) for s in subsets)
        screened = side_by_side(delayed(judge)(name, GRIDS[name], 0) for name in names)
        running, totals = {}, {}
        for name, scores in zip(names, map(np.array, screened), strict=True):
            best = np.sort(np.argsort(-scores, kind="stable")[: math.ceil(len(scores) / 4)])
            running[name], totals[name] = [GRIDS[name][at] for at in best], scores[best]
        rest = list(product(names, range(1, FOLDS)))
        judged = side_by_side(delayed(judge)(name, running[name], fold) for name, fold in rest)
        for (name, _), scores in zip(rest, judged, strict=True):
            totals[name] += scores
        final = side_by_side(delayed(finish)(n, running[n][totals[n].argmax()]) for n in names)
    return dict(zip(names, final, strict=True))


def _fits(name: str, candidates: list[Candidate], sample: Sample, trees: int) -> Iterator[Any]:
    if name not in ("xgboost", "random_forest"):
        yield from _logits(name, candidates, sample)
        return
    for each in candidates:
        model: Any
        if name == "xgboost":
            shape = {key: value for key, value in each.items() if key != "rounds"}
            fixed = {"subsample": 0.8, "colsample_bytree": 0.9, "max_bin": 64, "n_jobs": 1}
            model = XGBClassifier(n_estimators=int(each["rounds"]), **shape, **fixed)
        else:
            model = RandomForestClassifier(trees, min_samples_leaf=each["min_node_size"])
        yield model.set_params(random_state=1).fit(sample.matrix, sample.outcome)


def _logits(name: str, candidates: list[Candidate], sample: Sample) -> Iterator[Any]:
    def terms(matrix: np.ndarray) -> np.ndarray:
        ratios, dummies = np.hsplit(matrix, [len(sample.ratios)])
        if name == "logit_2":
            return np.hstack([matrix, ratios**2])
        return np.hstack([PolynomialFeatures(include_bias=False).fit_transform(ratios), dummies])

    design = make_pipeline(
        FunctionTransformer(None if name == "logit_1" else terms), StandardScaler()
    )
    matrix = design.fit_transform(sample.matrix)
    model = LogisticRegression(warm_start=True, max_iter=1000, random_state=1)
    if name == "lasso":
        model.set_params(l1_ratio=1, solver="saga", tol=0.01)
    for each in candidates:
        # The paper's penalties are on the mean loss.
        model.set_params(C=1 / (each["lambda"] * len(matrix)) if each else 1)
        yield make_pipeline(design, model.fit(matrix, sample.outcome))
