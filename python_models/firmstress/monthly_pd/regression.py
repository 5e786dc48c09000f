"""A probit or logit on borrowers' months, with standard errors clustered by firm."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri, xlogy

from firmstress.estimators import links
from firmstress.estimators.binomial import Fit, maximise, solve_positive
from firmstress.monthly_pd.rows import Rows
from firmstress.warehouse.frames import Flags, Floats

LINKS = {"probit": links.probit, "logit": links.logit}
PROBABILITIES = {"probit": ndtr, "logit": expit}
_PREDICTORS = {"probit": ndtri, "logit": logit}
# A sample of more rows starts from the fit to a part of them, which saves most passes.
_WARM_UP_ROWS, _WARM_UP_STRIDE = 50_000, 10
_CHUNK_ROWS = 8192


class CellLikelihood:
    """The likelihood of a regression on a constant, the terms and `dummies`, a row per cell.

    Within a cell the dummies only shift the constant, so they need no columns.
    """

    def __init__(self, rows: Rows, link: str, dummies: Floats) -> None:
        self.rows, self.link, self.dummies = rows, link, dummies
        width = 1 + len(rows.terms)
        self.size: int = width + dummies.shape[1]
        # By cell, the matrix that turns the coefficients into the cell's constant and slopes.
        self.maps = np.tile(np.eye(width, self.size), (len(dummies), 1, 1))
        self.maps[:, 0, width:] = dummies

    def at(self, coefficients: Floats) -> Fit:
        by_cell, total = self.maps @ coefficients, 0.0
        scores, blocks = np.zeros_like(by_cell), np.zeros((*by_cell.shape, by_cell.shape[1]))
        for cell, part, design in self._chunks():
            gains, slopes, weights = self._terms(part, by_cell[cell] @ design)
            total += gains.sum()
            scores[cell] += design @ slopes
            design *= np.sqrt(weights)
            blocks[cell] += design @ design.T
        back = self.maps.transpose(0, 2, 1)
        score = np.einsum("cij,cj->i", back, scores)
        return Fit(coefficients, total, score, (back @ blocks @ self.maps).sum(axis=0))

    def scores_by_firm(self, coefficients: Floats) -> Floats:
        """The gradient of each firm's log-likelihood."""
        by_cell, sums = self.maps @ coefficients, np.zeros((self.rows.firms.max() + 1, self.size))
        for cell, part, design in self._chunks():
            firms = self.rows.firms[part]
            starts = np.flatnonzero(np.diff(firms, prepend=-1))
            design *= self._terms(part, by_cell[cell] @ design)[1]
            sums[firms[starts]] += np.add.reduceat(design, starts, axis=1).T @ self.maps[cell]
        return sums

    def start(self) -> Floats:
        """Coefficients from which Newton's method needs few steps."""
        if len(self.rows) <= _WARM_UP_ROWS:
            rate = (self.rows.outcome.sum() + 1) / (len(self.rows) + 2)
            return np.asarray(_PREDICTORS[self.link](rate) * np.eye(self.size)[0])
        sample = CellLikelihood(self.rows.every(_WARM_UP_STRIDE), self.link, self.dummies)
        ridge = np.full(self.size, 0.01)
        return maximise(sample, ridge=ridge, start=sample.start(), tolerance=1).coefficients

    def _terms(self, part: slice, predictor: Floats) -> tuple[Floats, Floats, Floats]:
        events = self.rows.outcome[part].astype(np.float64)
        return LINKS[self.link](predictor, events, 1 - events)

    def _chunks(self) -> Iterator[tuple[int, slice, Floats]]:
        """Runs of rows in one cell, each with its design by term and row, to be overwritten."""
        room = np.empty((1 + len(self.rows.terms), _CHUNK_ROWS))
        for cell, whole in enumerate(self.rows.cells):
            for first in range(whole.start, whole.stop, _CHUNK_ROWS):
                part = slice(first, min(first + _CHUNK_ROWS, whole.stop))
                design = room[:, : part.stop - first]
                design[0] = 1
                for at, column in enumerate(self.rows.columns, 1):
                    design[at] = column[part]
                yield cell, part, design


class Regression:
    """A fit to `rows` of a constant, the terms and any `dummies`, which have a row per cell."""

    def __init__(self, rows: Rows, link: str, dummies: Floats | None = None) -> None:
        dummies = np.zeros((len(rows.cells), 0)) if dummies is None else dummies
        self._likelihood = likelihood = CellLikelihood(rows, link, dummies)
        self._ridge = rows.prior * (np.arange(likelihood.size) > 0)
        self.fit = maximise(
            likelihood, ridge=self._ridge, start=likelihood.start(), tolerance=1e-10
        )

    @property
    def by_cell(self) -> Floats:
        """Each cell's constant and slopes."""
        return self._likelihood.maps @ self.fit.coefficients

    @cached_property
    def std_errors(self) -> Floats:
        firms = self._likelihood.rows.firms
        sums = self._likelihood.scores_by_firm(self.fit.coefficients)
        rows, size, groups = len(firms), sums.shape[1], np.count_nonzero(np.bincount(firms))
        bread = solve_positive(self.fit.information + np.diag(self._ridge), np.eye(size))
        correction = groups / (groups - 1) * (rows - 1) / (rows - size)
        return np.asarray(np.sqrt(correction * np.diag(bread @ (sums.T @ sums) @ bread)))


def pseudo_r_squared(log_likelihood: float, outcome: Flags) -> float:
    """McFadden's pseudo R-squared of a fit with this log-likelihood."""
    rate = outcome.mean()
    return float(
        1 - log_likelihood / len(outcome) / (xlogy(rate, rate) + xlogy(1 - rate, 1 - rate))
    )
