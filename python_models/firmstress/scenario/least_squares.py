"""Least squares where each group of rows has only some of the terms, as a sector has.

The whole design is never laid out, so neither time nor memory grows with the number of groups.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from firmstress.warehouse.frames import Floats, Integers


class Block(NamedTuple):
    """Rows that share their terms."""

    outcome: Floats
    terms: Floats
    # The place of each term among all coefficients.
    columns: list[int]
    # Each row's cluster, numbered from 0 over all blocks.
    cluster: Integers


class Fit(NamedTuple):
    coefficients: Floats
    # Their covariance: robust to heteroskedasticity (HC1), and clustered.
    robust: Floats
    clustered: Floats
    mean_square: float


def least_squares(blocks: Sequence[Block]) -> Fit | None:
    """Regress the outcome on the terms, or return None if there is no unique solution."""
    size = 1 + max(max(block.columns) for block in blocks)
    products = np.zeros((size, size))
    for _, terms, at, _ in blocks:
        products[np.ix_(at, at)] += terms.T @ terms
    scale = np.sqrt(np.outer(np.diag(products), np.diag(products)))
    if not scale.all() or np.linalg.cond(products / scale) > 1e12:
        return None
    inverse, coefficients = np.linalg.inv(products / scale) / scale, np.zeros(size)
    # The second pass fits the residuals, which wins back the digits that the products lose.
    for _ in range(2):
        pull = np.zeros(size)
        for outcome, terms, at, _ in blocks:
            pull[at] += (outcome - terms @ coefficients[at]) @ terms
        coefficients += inverse @ pull

    rows, clusters = sum(len(b.outcome) for b in blocks), 1 + max(b.cluster.max() for b in blocks)
    by_row, by_cluster, squares = np.zeros((size, size)), np.zeros((size, clusters)), 0.0
    for outcome, terms, at, cluster in blocks:
        residuals = outcome - terms @ coefficients[at]
        scores = terms.T * residuals
        by_row[np.ix_(at, at)] += scores @ scores.T
        by_cluster[at] += [np.bincount(cluster, each, clusters) for each in scores]
        squares += float(residuals @ residuals)
    few_clusters = clusters / (clusters - 1) * (rows - 1) / (rows - size)
    return Fit(
        coefficients,
        robust=rows / (rows - size) * inverse @ by_row @ inverse,
        clustered=few_clusters * inverse @ by_cluster @ by_cluster.T @ inverse,
        mean_square=squares / rows,
    )
