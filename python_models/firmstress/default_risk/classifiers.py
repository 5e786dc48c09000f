"""Logit 1 and XGBoost from Table 4 of Cuesta-Mora and Gómez (2025). Both score in log-odds."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
import xgboost
from pydantic import Field
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from firmstress.default_risk.features import Features
from firmstress.errors import NotEstimableError
from firmstress.frames import Floats, Integers, floats
from firmstress.settings import Settings

# The values that the paper's search selected.
_BOOSTING = {
    "objective": "binary:logistic",
    "max_depth": 4,
    "eta": 0.1,
    "gamma": 0.01,
    "min_child_weight": 10,
    "subsample": 0.8,
    "colsample_bytree": 0.9,
}
# The paper always boosts 200 rounds, which overfits a sample with a few hundred defaults.
_MOST_ROUNDS = 200
_PATIENCE = 20


def fit_logistic(design: Floats, outcome: Floats, *, inverse_penalty: float) -> LogisticRegression:
    model = LogisticRegression(C=inverse_penalty, solver="newton-cholesky", tol=1e-8)
    with warnings.catch_warnings(action="error", category=ConvergenceWarning):
        try:
            return model.fit(design, outcome)
        except ConvergenceWarning:
            raise NotEstimableError(
                "The logistic regression did not converge. Raise 'winsor_share', or supply "
                "more firm-years."
            ) from None


@dataclass(frozen=True)
class Logit:
    features: Features
    intercept: float
    coefficients: list[float]
    kind: Literal["logit"] = "logit"

    @classmethod
    def tune(
        cls, training: pd.DataFrame, folds: Integers, settings: Settings
    ) -> Callable[[pd.DataFrame], Self]:
        return partial(cls.fit, settings=settings)

    @classmethod
    def fit(cls, training: pd.DataFrame, settings: Settings) -> Self:
        features = Features.learn(training, settings.winsor_share)
        # A unit normal prior on standardised slopes is negligible beside a panel's likelihood,
        # but keeps the fit finite when a sector has no defaults or two dummies coincide.
        model = fit_logistic(
            features.standardised(training), floats(training["outcome"]), inverse_penalty=1
        )
        return cls(features, float(model.intercept_[0]), model.coef_[0].tolist())

    def log_odds(self, rows: pd.DataFrame) -> Floats:
        return np.asarray(self.intercept + self.features.standardised(rows) @ self.coefficients)


@dataclass(frozen=True)
class BoostedTrees:
    features: Features
    booster_json: str
    kind: Literal["boosted_trees"] = "boosted_trees"

    @classmethod
    def tune(
        cls, training: pd.DataFrame, folds: Integers, settings: Settings
    ) -> Callable[[pd.DataFrame], Self]:
        """`fit`, with the number of rounds that scores best on held-out firms."""
        features = Features.learn(training, settings.winsor_share)
        log_scores = xgboost.cv(
            _BOOSTING | {"seed": settings.seed},
            xgboost.DMatrix(features.raw(training), floats(training["outcome"])),
            _MOST_ROUNDS,
            folds=[
                (np.flatnonzero(folds != k), np.flatnonzero(folds == k)) for k in np.unique(folds)
            ],
            early_stopping_rounds=_PATIENCE,
        )
        rounds = int(np.argmin(log_scores["test-logloss-mean"])) + 1
        return partial(cls.fit, settings=settings, rounds=rounds)

    @classmethod
    def fit(cls, training: pd.DataFrame, settings: Settings, rounds: int) -> Self:
        features = Features.learn(training, settings.winsor_share)
        booster = xgboost.train(
            _BOOSTING | {"seed": settings.seed},
            xgboost.QuantileDMatrix(features.raw(training), floats(training["outcome"])),
            rounds,
        )
        return cls(features, booster.save_raw("json").decode())

    def log_odds(self, rows: pd.DataFrame) -> Floats:
        booster = xgboost.Booster(model_file=bytearray(self.booster_json.encode()))
        margin = booster.inplace_predict(self.features.raw(rows), predict_type="margin")
        return np.asarray(margin, dtype=np.float64)


Classifier = Annotated[Logit | BoostedTrees, Field(discriminator="kind")]
CLASSIFIERS: dict[str, type[Logit] | type[BoostedTrees]] = {
    "logit_1": Logit,
    "xgboost": BoostedTrees,
}
