"""A logit's likelihood on columns and their products, which are seldom built."""

from collections.abc import Iterator, Sequence

import numpy as np

from firmstress.estimators import links
from firmstress.estimators.binomial import Fit
from firmstress.warehouse.frames import Floats

_CHUNK_ROWS = 4096
# The information only steers Newton's steps. It is summed anew when a column's weights have changed
# by this share, or after this many steps. Until then, each step corrects it.
_DRIFT, _OLDEST = 0.6, 12
# Along a step with less curvature, rounding would decide the correction.
_LEAST_CURVATURE = 1e-6
# Keeps the information positive definite, though it is summed in single precision.
_MARGIN = 1e-6


class PolynomialLogit:
    """The likelihood of a logit on some columns and on products of pairs of them.

    The coefficients are a constant, a slope for each column, and one for each pair's product. Its
    information is approximate, so it cannot give standard errors.
    """

    def __init__(self, matrix: Floats, pairs: Sequence[tuple[int, int]], outcome: Floats) -> None:
        self.matrix, self.pairs, self.outcome = matrix, pairs, outcome
        self._pairs = tuple(np.array(pairs, dtype=np.int64).reshape(-1, 2).T)
        self._paired = 1 + max(map(max, pairs), default=-1)
        self._weights: Floats = np.zeros(len(matrix))
        self._information: Floats = np.zeros((self.size, self.size))
        self._age, self._is_borrowed = _OLDEST, False
        self._last: Fit | None = None

    @property
    def size(self) -> int:
        return int(1 + self.matrix.shape[1] + len(self.pairs))

    def at(self, coefficients: Floats) -> Fit:
        linear = 1 + self.matrix.shape[1]
        form = np.zeros((self._paired, self._paired))
        form[self._pairs] = coefficients[linear:]
        total, score, drift = 0.0, np.zeros(self.size), np.zeros(linear)
        weights = np.empty(len(self.matrix))
        for rows, terms in self._chunks(np.float64):
            paired, events = terms[1 : 1 + self._paired], self.outcome[rows]
            predictor = coefficients[:linear] @ terms + np.einsum("ij,ij->j", form @ paired, paired)
            log_likelihood, slope, weights[rows] = links.logit(predictor, events, 1 - events)
            total += log_likelihood.sum()
            score += self._sums(terms, slope)
            drift += np.square(terms, out=terms) @ np.abs(weights[rows] - self._weights[rows])
        self._age += 1
        if self._is_borrowed:
            self._is_borrowed = False
        elif self._age > _OLDEST or (drift > _DRIFT * self._information.diagonal()[:linear]).any():
            self._weigh(weights)
        elif self._last is not None:
            self._correct(coefficients - self._last.coefficients, self._last.score - score)
        self._last = Fit(coefficients, total, score, self._information)
        return self._last

    def borrow(self, information: Floats) -> None:
        """Steer the first step by this rough information. Its own would be stale after that."""
        self._information, self._is_borrowed = information, True

    def deviations(self) -> Floats:
        """Each term's standard deviation."""
        sums = sum(
            np.array([self._sums(terms, terms[0]), self._sums(terms**2, terms[0])])
            for _, terms in self._chunks(np.float64)
        )
        mean, mean_square = np.asarray(sums) / len(self.matrix)
        return np.asarray(np.sqrt(np.maximum(mean_square - mean**2, 0)))

    def _chunks(self, precision: type[np.floating]) -> Iterator[tuple[slice, Floats]]:
        """Yield chunks of the constant and the columns, by term and row, without the products."""
        for first in range(0, len(self.matrix), _CHUNK_ROWS):
            rows = slice(first, first + _CHUNK_ROWS)
            columns = self.matrix[rows].T
            terms = np.empty((1 + len(columns), columns.shape[1]), precision)
            terms[0], terms[1:] = 1, columns
            yield rows, terms

    def _sums(self, terms: Floats, weights: Floats) -> Floats:
        paired = terms[1 : 1 + self._paired]
        return np.concatenate([terms @ weights, ((paired * weights) @ paired.T)[self._pairs]])

    def _correct(self, step: Floats, fall: Floats) -> None:
        """Make the information foresee the score's `fall` along `step`, by the BFGS formula."""
        foreseen = self._information @ step
        if min(fall @ step, foreseen @ step) > _LEAST_CURVATURE:
            added, removed = (np.outer(each, each / (each @ step)) for each in (fall, foreseen))
            self._information = self._information + added - removed

    def _weigh(self, weights: Floats) -> None:
        information = np.zeros((self.size, self.size))
        for rows, terms in self._chunks(np.float32):
            weighted = np.empty((self.size, terms.shape[1]), np.float32)
            np.multiply(terms, np.sqrt(weights[rows], dtype=np.float32), out=weighted[: len(terms)])
            for row, (first, second) in zip(weighted[len(terms) :], self.pairs, strict=True):
                np.multiply(weighted[1 + first], terms[1 + second], out=row)
            information += weighted @ weighted.T
        self._information = information + _MARGIN * np.diag(information.diagonal())
        self._weights, self._age = weights, 0
