"""What every classifier is given and must do, and the folds that it is judged on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
import pandas as pd
from sklearn.model_selection import StratifiedKFold

from firmstress.default_risk.features import Feature, Features
from firmstress.errors import NotEstimableError
from firmstress.frames import Floats, Integers, floats

TRAINING_SAMPLE = "cross_validation"
FOLDS = 5
MIN_FIRMS_PER_OUTCOME = 20

Candidate = dict[str, float]


@dataclass(frozen=True)
class Purpose:
    # The paper's classification, tuned on F2 after SMOTE, as opposed to a probability.
    is_classification: bool
    is_exhaustive: bool
    seed: int
    # A first round of the search, in which a rougher fit will do.
    is_screening: bool = False


@dataclass(frozen=True)
class Examples:
    features: Features
    about: Mapping[str, Feature]
    matrix: Floats
    outcome: Floats
    years: Integers | None = None
    firms: Integers | None = None
    # A fold of the quick search, which a learner may sample further.
    may_be_sampled: bool = False

    @classmethod
    def of(cls, rows: pd.DataFrame, features: Features, about: Mapping[str, Feature]) -> Self:
        years = rows["fiscal_year"].to_numpy(np.int64)
        firms = pd.factorize(rows["firm_id"])[0]
        return cls(features, about, features.matrix(rows), floats(rows["outcome"]), years, firms)


class Scorer(Protocol):
    def log_odds(self, matrix: Floats) -> Floats: ...

    def contributions(self, matrix: Floats) -> Floats:
        """By row and column. With a constant, they add up to the log-odds."""


class Learner(Protocol):
    def candidates(self, purpose: Purpose) -> list[Candidate]: ...

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Scorer]:
        """A fit for each candidate, in order. Neighbours may share work."""


def training_rows(panel: pd.DataFrame) -> pd.DataFrame:
    return by_firm_and_year(panel, panel["sample"] == TRAINING_SAMPLE)


def by_firm_and_year(panel: pd.DataFrame, is_wanted: pd.Series | None = None) -> pd.DataFrame:
    """The wanted rows in order, copied once at most."""
    keys = panel[["firm_id", "fiscal_year"]].reset_index(drop=True)
    wanted = keys if is_wanted is None else keys[is_wanted.to_numpy(bool)]
    order = wanted.sort_values(["firm_id", "fiscal_year"]).index
    return (panel if order.equals(keys.index) else panel.take(order.to_numpy())).reset_index(
        drop=True
    )


def assign_folds(training: pd.DataFrame, seed: int, *, by_firm: bool = True) -> Integers:
    """Each row's fold. A firm stays in one, and those that default are spread evenly."""
    outcome = training["outcome"].astype(bool)
    of_firms = outcome.groupby(training["firm_id"])
    defaulting, surviving = int(of_firms.any().sum()), int((~of_firms.all()).sum())
    if min(defaulting, surviving) < MIN_FIRMS_PER_OUTCOME:
        raise NotEstimableError(
            f"Training needs {MIN_FIRMS_PER_OUTCOME} firms with a default and as many with a year "
            f"free of one, and has {defaulting} and {surviving}. Supply loans or firm_events that "
            "cover more firms or years, set a later 'test_from_year', or use 'frozen_models'."
        )
    units = pd.factorize(training["firm_id"])[0] if by_firm else np.arange(len(training))
    ever_defaults = np.bincount(units, outcome) > 0
    strata = ever_defaults if (~ever_defaults).sum() >= FOLDS else np.zeros(len(ever_defaults))
    folds = np.empty(len(ever_defaults), dtype=np.int64)
    splitter = StratifiedKFold(FOLDS, shuffle=True, random_state=seed)
    for fold, (_, members) in enumerate(splitter.split(folds, strata)):
        folds[members] = fold
    return folds[units]
