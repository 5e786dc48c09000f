"""The seven classifiers of Table 4 in Cuesta-Mora and Gómez (2025), by name."""

from firmstress.estimators.additive import Additive
from firmstress.estimators.learning import Learner
from firmstress.estimators.logits import Kinked, LogitLearner, Polynomial
from firmstress.estimators.patterns import ByPattern
from firmstress.estimators.trees import BoostedTrees, BoostingLearner, Forest, ForestLearner
from firmstress.estimators.two_step import TwoStep
from firmstress.warehouse.settings import Settings

# Every form that a saved model may hold. Each has a `kind` of its own.
Fitted = Polynomial | Kinked | ByPattern | Additive | BoostedTrees | TwoStep | Forest

CLASSIFIERS: dict[str, Learner] = {
    # The slowest come first, so that no core is left waiting for them.
    "random_forest": ForestLearner(),
    "xgboost": BoostingLearner(),
    "lasso": LogitLearner("interactions", "lasso"),
    "ridge": LogitLearner("interactions", "ridge"),
    "logit_3": LogitLearner("interactions"),
    "logit_2": LogitLearner("squares"),
    "logit_1": LogitLearner("linear"),
}


def requested_classifiers(settings: Settings) -> dict[str, Learner]:
    if settings.frozen_models is not None:
        return {}
    return {name: learner for name, learner in CLASSIFIERS.items() if name in settings.pd_models}
