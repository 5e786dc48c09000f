"""A fitted PD model: all that scoring needs, in a form that round-trips through JSON."""

from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field
from scipy.special import logit

from firmstress.annual_pd.learners import Fitted
from firmstress.estimators.calibration import Calibration, probability
from firmstress.estimators.features import Features, Scaling
from firmstress.estimators.trees import BoostedTrees
from firmstress.warehouse.frames import Flags, Floats

BASELINE = "baseline"
_CHUNK_ROWS = 100_000


class Member(BaseModel, frozen=True):
    """One fitted scorer within a PD model, with its features and its weight."""

    name: str
    hyperparameters: dict[str, float] = {}
    features: Features
    scorer: Annotated[Fitted, Field(discriminator="kind")]
    weight: float = 1


class PdModel(BaseModel, frozen=True):
    """A PD model whose log-odds are the calibrated, weighted sum of its members'.

    Only an average has several members.
    """

    members: list[Member]
    calibration: Calibration
    threshold: float

    @property
    def scalings(self) -> dict[str, Scaling]:
        return {k: v for member in self.members for k, v in member.features.scalings.items()}

    @property
    def inputs(self) -> list[str]:
        """The columns that scoring reads."""
        return list(dict.fromkeys(name for each in self.members for name in each.features.owners))

    def log_odds(self, rows: pd.DataFrame) -> Floats:
        return np.asarray(self._log_odds(rows, None, [np.nan])[0])

    def predict(self, rows: pd.DataFrame) -> Floats:
        return probability(self.log_odds(rows))

    def predict_with(self, rows: pd.DataFrame, feature: str, values: Sequence[float]) -> Floats:
        """Predict the PDs if every firm had each of `values` as its `feature`, by value and row."""
        return probability(self._log_odds(rows.assign(**{feature: values[0]}), feature, values))

    def _log_odds(self, rows: pd.DataFrame, feature: str | None, values: Sequence[float]) -> Floats:
        scores = np.zeros((len(values), len(rows)))
        for first in range(0, len(rows), _CHUNK_ROWS):
            part, features = slice(first, first + _CHUNK_ROWS), None
            for member in self.members:
                if member.features != features:
                    features, matrix = member.features, member.features.matrix(rows.iloc[part])
                scalings = member.features.scalings
                if feature is None or feature not in scalings:
                    scores[:, part] += member.weight * member.scorer.log_odds(matrix)
                    continue
                column, scaled = (
                    list(scalings).index(feature),
                    scalings[feature].apply(np.r_[values]),
                )
                scores[:, part] += member.weight * _by_value(member.scorer, matrix, column, scaled)
        return self.calibration.log_odds(scores)

    def is_imputed(self, rows: pd.DataFrame) -> Flags:
        return np.asarray(np.any([each.features.is_imputed(rows) for each in self.members], axis=0))

    def contributions(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Split each row's log-odds into a column per feature and a baseline that all share."""
        parts: dict[str, Floats] = {}
        for member in self.members:
            values = member.scorer.contributions(member.features.matrix(rows))
            for owner, column in zip(member.features.owners, values.T, strict=True):
                parts[owner] = parts.get(owner, 0) + self.calibration.slope * member.weight * column
        table = pd.DataFrame(parts, index=rows.index)
        return table.assign(**{BASELINE: self.log_odds(rows) - table.sum(axis="columns")})

    def shifted(self, log_odds: float) -> Self:
        """A copy that adds `log_odds` to every firm's log-odds. The same firms stay at risk."""
        moved = {"intercept": self.calibration.intercept + log_odds}
        return self.model_copy(
            update={
                "calibration": self.calibration.model_copy(update=moved),
                "threshold": float(probability(logit(self.threshold) + log_odds)),
            }
        )


def _by_value(scorer: Fitted, matrix: Floats, column: int, values: Floats) -> Floats:
    """A scorer's log-odds by value and row, with each of `values` written to `column` in turn."""
    if isinstance(scorer, BoostedTrees) and scorer.shallow:
        return scorer.shallow.log_odds_with(matrix, column, values)
    log_odds = np.empty((len(values), len(matrix)))
    for at, value in enumerate(values):
        matrix[:, column] = value
        log_odds[at] = scorer.log_odds(matrix)
    return log_odds
