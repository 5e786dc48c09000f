"""The training rows of the PD models, and the folds that the models are judged on."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firmstress.estimators.design import precision_for
from firmstress.estimators.features import Feature, Features
from firmstress.estimators.learning import FOLDS, Examples
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Integers, by_firm_and_year, floats

TRAINING_SAMPLE = "cross_validation"
MIN_FIRMS_PER_OUTCOME = 20


def training_rows(panel: pd.DataFrame) -> pd.DataFrame:
    return by_firm_and_year(panel, panel["sample"] == TRAINING_SAMPLE)


def examples_of(rows: pd.DataFrame, features: Features, about: Mapping[str, Feature]) -> Examples:
    """Firm-years as a learner takes them, with each firm as a group."""
    years, firms = rows["fiscal_year"].to_numpy(np.int64), pd.factorize(rows["firm_id"])[0]
    matrix = features.matrix(rows, precision_for(len(rows)))
    return Examples(features, about, matrix, floats(rows["outcome"]), years, firms)


def assign_folds(training: pd.DataFrame, seed: int, *, by_firm: bool = True) -> Integers:
    """Assign each training row to a fold for cross-validation.

    With `by_firm`, a firm stays in one fold. Those that default are spread evenly.
    """
    outcome = training["outcome"].astype(bool)
    of_firms = outcome.groupby(training["firm_id"], sort=False)
    defaulting, surviving = int(of_firms.any().sum()), int((~of_firms.all()).sum())
    if min(defaulting, surviving) < MIN_FIRMS_PER_OUTCOME:
        raise NotEstimableError(
            f"Training needs {MIN_FIRMS_PER_OUTCOME} firms with a default and as many with a year "
            f"free of one, and has {defaulting} and {surviving}. Supply loans or firm_events that "
            "cover more firms or years, set a later 'test_from_year', or use 'frozen_models'."
        )
    from sklearn.model_selection import StratifiedKFold

    units = pd.factorize(training["firm_id"])[0] if by_firm else np.arange(len(training))
    ever_defaults = np.bincount(units, outcome) > 0
    strata = ever_defaults if (~ever_defaults).sum() >= FOLDS else np.zeros(len(ever_defaults))
    folds = np.empty(len(ever_defaults), dtype=np.int64)
    splitter = StratifiedKFold(FOLDS, shuffle=True, random_state=seed)
    for fold, (_, members) in enumerate(splitter.split(folds, strata)):
        folds[members] = fold
    return folds[units]
