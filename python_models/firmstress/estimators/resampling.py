"""SMOTE with five neighbours, which keeps dummies and sectors whole."""

from dataclasses import replace
from typing import Any

import numpy as np

from firmstress.estimators.features import Features
from firmstress.estimators.learning import Examples, Purpose
from firmstress.estimators.sampling import at_most
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.threads import thread_pools

NEIGHBOURS = 5
# The search for neighbours is quadratic, so the quick one looks within random blocks of this size.
_BLOCK_ROWS = 15_000


def balanced(examples: Examples, purpose: Purpose, most_rows: int) -> Examples:
    """The examples, followed by enough synthetic ones from SMOTE to even the outcomes.

    The quick search draws a sample of each outcome where that would give over `most_rows`.
    """
    groups = _categorical_groups(examples.features)
    matrix, outcome = examples.matrix, examples.outcome
    continuous = sorted(set(range(matrix.shape[1])) - {at for group in groups for at in group})
    if not continuous or min(outcome.sum(), (1 - outcome).sum()) <= NEIGHBOURS:
        raise NotEstimableError(
            f"SMOTE needs a ratio that varies, and over {NEIGHBOURS} rows of each outcome in every "
            "fold. Supply more firm-years with outcomes."
        )
    rarer = float(outcome.mean() < 0.5)
    limit = len(outcome) if purpose.is_exhaustive else most_rows // 2
    few, many = (
        at_most(np.flatnonzero(outcome == each), limit, purpose.seed) for each in (rarer, 1 - rarer)
    )
    kept = np.sort(np.r_[few, many])
    result = np.empty((2 * len(many), matrix.shape[1]), order="F")
    for column, source in zip(result.T, matrix.T, strict=True):
        column[: len(kept)] = source[kept]

    blocks = 1 if purpose.is_exhaustive else -(-len(few) // _BLOCK_ROWS)
    of_rows = np.random.default_rng(purpose.seed).permutation(len(few)) % blocks
    for block, new in enumerate(np.array_split(result[len(kept) :], blocks)):
        if len(new):
            _fill(new, matrix[few[of_rows == block]], continuous, groups, purpose)
    outcome = np.r_[outcome[kept], np.full(len(many) - len(few), rarer)]
    return replace(examples, matrix=result, outcome=outcome, years=None, groups=None)


def _fill(
    new: Floats, parents: Floats, continuous: list[int], groups: list[list[int]], purpose: Purpose
) -> None:
    coded = [np.unique(parents[:, group], axis=0, return_inverse=True) for group in groups]
    # A constant column stands in when there is no category, which both samplers need.
    codes: Floats = np.column_stack([1.0 * code for _, code in coded] or [np.zeros(len(parents))])
    sample = _by_common_neighbour if purpose.is_exhaustive else _by_nearer_parent
    new[:, continuous], codes = sample(parents[:, continuous], codes, len(new), purpose.seed)
    for at, (group, (patterns, _)) in enumerate(zip(groups, coded, strict=True)):
        new[:, group] = patterns[codes[:, at].astype(np.int64)]


def _categorical_groups(features: Features) -> list[list[int]]:
    scalings, owners = list(features.scalings.values()), features.owners
    groups = [[at] for at, scaling in enumerate(scalings) if scaling.is_binary]
    groups += [[len(scalings) + at] for at in range(len(features.flagged))]
    return groups + [[at for at, o in enumerate(owners) if o == name] for name in features.levels]


def _by_common_neighbour(
    numbers: Floats, codes: Floats, count: int, seed: int
) -> tuple[Floats, Floats]:
    """Make `count` synthetic rows with SMOTENC, as in the paper.

    A new row takes the category most common among the neighbours.
    """
    from imblearn.over_sampling import SMOTENC

    width = numbers.shape[1]
    sampler = SMOTENC(list(range(width, width + codes.shape[1])), random_state=seed)
    rows = _sample(sampler, np.hstack([numbers, codes]), count)
    return rows[:, :width], rows[:, width:]


def _by_nearer_parent(
    numbers: Floats, codes: Floats, count: int, seed: int
) -> tuple[Floats, Floats]:
    """Make `count` synthetic rows by SMOTENC's distances, without its slow sparse matrices.

    A new row takes the categories of the nearer of the two rows that it lies between.
    """
    from imblearn.over_sampling import SMOTE
    from sklearn.preprocessing import OneHotEncoder

    encoder = OneHotEncoder(sparse_output=False)
    mismatch = (np.median(numbers.std(axis=0)) or 1) / np.sqrt(2)
    joined = np.hstack([numbers, encoder.fit_transform(codes) * mismatch])
    rows, width = _sample(SMOTE(random_state=seed), joined, count), numbers.shape[1]
    return rows[:, :width], encoder.inverse_transform(rows[:, width:])


def _sample(sampler: Any, parents: Floats, count: int) -> Floats:
    """Have `sampler` make `count` new rows from `parents`.

    It insists on a second class, but never reads it, so one row stands for that.
    """
    sampler.set_params(k_neighbors=NEIGHBOURS, sampling_strategy={1: len(parents) + count})
    classes = np.r_[np.ones(len(parents), dtype=np.int64), 0]
    # A job's own limit misses a library that was loaded after the job began.
    with thread_pools().limit(limits=1, user_api="openmp"):
        rows = sampler.fit_resample(np.vstack([parents, parents[:1]]), classes)[0]
    return np.asarray(rows[-count:])
