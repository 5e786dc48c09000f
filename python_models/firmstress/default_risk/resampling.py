"""SMOTE with five neighbours, which keeps dummies and sectors whole."""

from dataclasses import replace

import numpy as np
from imblearn.over_sampling import SMOTE, SMOTENC
from sklearn.preprocessing import OneHotEncoder

from firmstress.default_risk.features import Features
from firmstress.default_risk.learning import Examples, Purpose
from firmstress.errors import NotEstimableError
from firmstress.frames import Floats

NEIGHBOURS = 5


def balanced(examples: Examples, purpose: Purpose) -> Examples:
    """The rows, followed by enough synthetic ones to even the outcomes."""
    groups = _categorical_groups(examples.features)
    matrix, outcome = examples.matrix, examples.outcome
    continuous = sorted(set(range(matrix.shape[1])) - {at for group in groups for at in group})
    if not continuous or min(outcome.sum(), (1 - outcome).sum()) <= NEIGHBOURS:
        raise NotEstimableError(
            f"SMOTE needs a ratio that varies, and over {NEIGHBOURS} rows of each outcome in every "
            "fold. Supply more firm-years with outcomes."
        )
    # A constant column stands in when there is no category, which both samplers need.
    coded = [np.unique(matrix[:, group], axis=0, return_inverse=True) for group in groups]
    codes: Floats = np.column_stack([1.0 * code for _, code in coded] or [np.zeros(len(matrix))])
    sample = _by_common_neighbour if purpose.is_exhaustive else _by_nearer_parent
    numbers, codes, outcome = sample(matrix[:, continuous], codes, outcome, purpose.seed)

    result = np.empty((len(outcome), matrix.shape[1]), order="F")
    result[:, continuous] = numbers
    for at, (group, (patterns, _)) in enumerate(zip(groups, coded, strict=True)):
        result[:, group] = patterns[codes[:, at].astype(np.int64)]
    return replace(examples, matrix=result, outcome=outcome, years=None)


def _categorical_groups(features: Features) -> list[list[int]]:
    scalings, owners = list(features.scalings.values()), features.owners
    groups = [[at] for at, scaling in enumerate(scalings) if scaling.is_binary]
    groups += [[len(scalings) + at] for at in range(len(features.flagged))]
    return groups + [[at for at, o in enumerate(owners) if o == name] for name in features.levels]


def _by_common_neighbour(
    numbers: Floats, codes: Floats, outcome: Floats, seed: int
) -> tuple[Floats, Floats, Floats]:
    """As in the paper, a new row takes the category most common among the neighbours."""
    width = numbers.shape[1]
    sampler = SMOTENC(
        list(range(width, width + codes.shape[1])), k_neighbors=NEIGHBOURS, random_state=seed
    )
    rows, outcome = sampler.fit_resample(np.hstack([numbers, codes]), outcome)
    return rows[:, :width], rows[:, width:], outcome


def _by_nearer_parent(
    numbers: Floats, codes: Floats, outcome: Floats, seed: int
) -> tuple[Floats, Floats, Floats]:
    """The same distances without SMOTENC's slow sparse matrices. A new row takes the categories of
    the nearer of the two rows that it lies between."""
    encoder = OneHotEncoder(sparse_output=False)
    minority = numbers[outcome == (outcome.mean() < 0.5)]
    mismatch = (np.median(minority.std(axis=0)) or 1) / np.sqrt(2)
    joined = np.hstack([numbers, encoder.fit_transform(codes) * mismatch])
    rows, outcome = SMOTE(k_neighbors=NEIGHBOURS, random_state=seed).fit_resample(joined, outcome)
    width = numbers.shape[1]
    return rows[:, :width], encoder.inverse_transform(rows[:, width:]), outcome
