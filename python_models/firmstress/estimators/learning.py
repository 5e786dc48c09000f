"""What every classifier is given and must do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from firmstress.estimators.features import Feature, Features
from firmstress.warehouse.frames import Floats, Integers

FOLDS = 5

Candidate = dict[str, float]


@dataclass(frozen=True)
class Purpose:
    """What a fit is for, which decides how widely and how exactly a learner searches."""

    # The paper's classification, tuned on F2 after SMOTE, as opposed to a probability.
    is_classification: bool
    is_exhaustive: bool
    seed: int
    # A first round of the search, in which a rougher fit will do.
    is_screening: bool = False


@dataclass(frozen=True)
class Examples:
    """Firm-years as a learner reads them: a matrix, its outcomes and its preprocessing."""

    features: Features
    about: Mapping[str, Feature]
    matrix: Floats
    outcome: Floats
    years: Integers | None = None
    # Rows of one group stay in one fold.
    groups: Integers | None = None
    # Each row's fold, for a forest that is to be judged out of bag.
    folds: Integers | None = None
    # A fold of the quick search, which a learner may sample further.
    may_be_sampled: bool = False
    # Only boosting takes weights.
    weights: Floats | None = None
    # The columns that the additive models keep, chosen once for all of them.
    selected: Sequence[int] = ()


class Scorer(Protocol):
    """A fitted model, which gives log-odds of default for the rows of a matrix."""

    def log_odds(self, matrix: Floats) -> Floats: ...

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds. With a constant, they add up to them."""


class Learner(Protocol):
    """A kind of model, which lists candidate hyperparameters and fits a scorer for each."""

    def candidates(self, purpose: Purpose) -> list[Candidate]: ...

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Scorer]:
        """Yield a fit for each candidate, in order. Neighbours may share work."""
