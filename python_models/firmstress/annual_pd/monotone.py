"""The PD model under which a lower profit, more debt or a lower market value never looks safer.

It averages a logit and boosted trees. Each is constrained to move one way with each feature, and
reads only features that move one way with those accounts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import logit

from firmstress.annual_pd.folds import examples_of, training_rows
from firmstress.annual_pd.panels import IN_DEFAULT
from firmstress.annual_pd.training import Trained, average_of_best, train
from firmstress.estimators.binomial import Binomial
from firmstress.estimators.design import Design
from firmstress.estimators.features import Feature, Features, of_family
from firmstress.estimators.learning import Candidate, Examples, Learner, Purpose
from firmstress.estimators.logits import Kinked
from firmstress.estimators.signs import maximise_signed
from firmstress.estimators.trees import BoostingLearner
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.settings import Settings

MONOTONE = "monotone"
# 1 when risk cannot fall as the feature rises, and -1 when it cannot rise. A free feature holds
# no profit, debt or market value. Returns on equity, interest cover and the like are left out:
# more debt raises the return on equity, and more interest brings a negative cover closer to zero.
DIRECTIONS = {
    IN_DEFAULT: 1,
    "operating_roa": -1,
    "roa": -1,
    "sales_growth": -1,
    "equity_growth": -1,
    "debt_to_assets": 1,
    "debt_to_sales": 1,
    "log_assets": 0,
    "interest_burden": 1,
    "financial_costs_to_assets": 1,
    "positive_ebitda_to_liabilities": -1,
    "retained_earnings_to_assets": -1,
    "liabilities_to_assets": 1,
    "working_capital_to_assets": -1,
    "current_liabilities_to_assets": 1,
    "liquid_assets_to_assets": -1,
    "inventory_to_assets": 0,
    "receivables_to_assets": 0,
    "depreciation_to_assets": 0,
    "market_value_to_liabilities": -1,
    "market_value_growth": -1,
    "log_market_value": -1,
}
# The precision of a normal prior on each slope, of which a feature has two.
_PRIOR = 5.0
# A large panel starts from the fit to a part of its rows, if that holds enough defaults.
_WARM_UP_STRIDE, _WARM_UP_DEFAULTS = 8, 500
_KEPT_BYTES = 30_000_000


class KinkedLearner:
    """A logit with a slope on each side of a feature's median, both of the feature's sign."""

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        return [{}]

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Kinked]:
        matrix, outcome = examples.matrix, examples.outcome
        signs = [examples.about[name].direction for name in examples.features.scalings]
        free = [0] * (matrix.shape[1] - len(signs))
        found = _fit_kinked(matrix, outcome, np.array([0, *signs, *free, *signs]), len(signs))
        intercept, *slopes = found.tolist()
        width = matrix.shape[1]
        yield Kinked(intercept=intercept, above=slopes[:width], below=slopes[width:])


def _fit_kinked(matrix: Floats, outcome: Floats, signs: Floats, kinked: int) -> Floats:
    """The constant, each column's slope above 0, and the slopes below 0 of the first `kinked`."""

    def terms(rows: slice) -> Floats:
        columns = matrix[rows].T
        below = np.minimum(columns[:kinked], 0)
        ones = np.ones((1, columns.shape[1]))
        return np.vstack([ones, columns[:kinked] - below, columns[kinked:], below], dtype=float).T

    is_slope = np.arange(len(signs)) > 0
    start = np.where(is_slope, 0, logit(outcome.mean()))
    few = slice(None, None, _WARM_UP_STRIDE)
    if min(outcome[few].sum(), (1 - outcome[few]).sum()) > _WARM_UP_DEFAULTS:
        start = _fit_kinked(np.asfortranarray(matrix[few]), outcome[few], signs, kinked)
    likelihood = Binomial(Design(len(matrix), terms, _KEPT_BYTES), outcome)
    return maximise_signed(likelihood, np.diag(_PRIOR * is_slope), signs, start, 1e-3)


MEMBERS: dict[str, Learner] = {
    "monotone_trees": BoostingLearner((3,), (25, 40, 55, 75, 100), rate=0.1, bins=64),
    "monotone_logit": KinkedLearner(),
}


def monotone_features(catalogue: Sequence[Feature], settings: Settings) -> dict[str, Feature]:
    offered = of_family(catalogue, "paper", MONOTONE, *["further"] * settings.further_features)
    signed = {
        name: replace(offered[name], direction=direction)
        for name, direction in DIRECTIONS.items()
        if name in offered
    }
    return signed | dict(of_family(catalogue, "own"))


def train_monotone(
    panel: pd.DataFrame, catalogue: Sequence[Feature], settings: Settings
) -> Trained | str:
    """Train the monotone model, or return the reason that it cannot be fitted."""
    about = monotone_features(catalogue, settings)

    def to_examples(rows: pd.DataFrame) -> Examples:
        return examples_of(rows, Features.learn(rows, about, winsor_share=None), about)

    results = train(MEMBERS, panel, to_examples, settings)
    members = {name: each for name, each in results.items() if isinstance(each, Trained)}
    if len(members) < len(results):
        return next(each for each in results.values() if isinstance(each, str))
    average = average_of_best(members, training_rows(panel), settings)
    return replace(average, trials=members["monotone_trees"].trials)
