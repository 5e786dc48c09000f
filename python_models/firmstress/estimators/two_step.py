"""Boosted trees with a macro covariate added afterwards, so that they cannot memorise the years."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import BaseModel

from firmstress.estimators.features import MACRO_PREFIX
from firmstress.estimators.learning import Candidate, Examples, Purpose
from firmstress.estimators.logits import penalised_path
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.estimators.trees import BoostedTrees, BoostingLearner
from firmstress.warehouse.frames import Floats


class TwoStep(BaseModel, frozen=True):
    """A fitted logit on the trees' log-odds and the macro covariate."""

    kind: Literal["two_step"] = "two_step"
    trees: BoostedTrees
    macro_column: int
    intercept: float
    trees_slope: float
    macro_slope: float

    def log_odds(self, matrix: Floats) -> Floats:
        macro = self.macro_slope * matrix[:, self.macro_column]
        return self.intercept + self.trees_slope * self.trees.log_odds(matrix) + macro

    def contributions(self, matrix: Floats) -> Floats:
        parts = self.trees_slope * self.trees.contributions(matrix)
        parts[:, self.macro_column] = self.macro_slope * matrix[:, self.macro_column]
        return parts


@dataclass(frozen=True)
class TwoStepLearner:
    trees: BoostingLearner

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        return self.trees.candidates(purpose)

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[BoostedTrees | TwoStep]:
        is_macro = np.array([name.startswith(MACRO_PREFIX) for name in examples.features.owners])
        if not is_macro.any():
            yield from self.trees.fits(examples, candidates, purpose)
            return
        blind, column = (
            replace(examples, matrix=examples.matrix * ~is_macro),
            int(is_macro.argmax()),
        )
        for trees in self.trees.fits(blind, candidates, purpose):
            both = np.column_stack([trees.log_odds(examples.matrix), examples.matrix[:, column]])
            fit = next(penalised_path(PolynomialLogit(both, (), examples.outcome)))
            intercept, trees_slope, macro_slope = fit.coefficients
            yield TwoStep(
                trees=trees,
                macro_column=column,
                intercept=intercept,
                trees_slope=trees_slope,
                macro_slope=macro_slope,
            )
