"""The three specifications of the monthly PD in Burova, Penikas and Popova (2020).

Model 3 crosses every term with industry and leverage, which is the same as a separate regression in
each such cell. So each model comes down to a constant and slopes for each cell.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np
import pandas as pd
from scipy import stats

from firmstress.estimators.binomial import Binomial
from firmstress.estimators.design import Design
from firmstress.monthly_pd.regression import LINKS, PROBABILITIES, Regression, pseudo_r_squared
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

MODELS = ("model_1", "model_2", "model_3")
# Model 2, with terms for the borrower's record in the registry.
REGISTRY = "registry"
MIN_FIRMS = 20
_MIN_FIRMS_IN_CELL = 10
_SMALLEST_PD = 1e-9


@dataclass(frozen=True)
class Rows:
    """The training rows as arrays, each in a cell of industry and leverage."""

    terms: Sequence[str]
    values: Floats
    outcome: Floats
    firms: Integers
    industries: Sequence[str]
    # Twice the industry's position, and 1 more for high leverage.
    cells: Integers
    # The precision of a normal prior on the slopes, for dummies that may split the outcomes.
    prior: float = 0

    @classmethod
    def of(cls, frame: pd.DataFrame, terms: Sequence[str], prior: float = 0) -> Self:
        """Take the rows from a frame, leaving out terms that are missing or constant."""
        kept = [
            name
            for name in terms
            if frame[name].notna().all() and frame[name].min() < frame[name].max()
        ]
        codes, industries = pd.factorize(frame["industry"], sort=True)
        return cls(
            kept,
            frame[kept].to_numpy(np.float64),
            frame["outcome"].to_numpy(np.float64),
            frame["firm_key"].to_numpy(np.int64),
            list(industries),
            2 * codes + frame["is_leveraged"].to_numpy(np.int64),
            prior,
        )

    def in_cell(self, cell: int) -> "Rows":
        at = np.flatnonzero(self.cells == cell)
        values = self.values[at]
        varies = np.ptp(values, axis=0) > 0 if len(at) else np.zeros(len(self.terms), dtype=bool)
        terms = [name for name, is_kept in zip(self.terms, varies, strict=True) if is_kept]
        firms = np.unique(self.firms[at], return_inverse=True)[1]
        return Rows(
            terms, values[:, varies], self.outcome[at], firms, [], self.cells[at], self.prior
        )

    def firms_in_rarer_outcome(self, where: np.ndarray | bool = True) -> int:
        firms = (self.firms[(self.outcome == value) & where] for value in (0, 1))
        return min(int(np.count_nonzero(np.bincount(each))) for each in firms)

    def likelihood(self, link: str, dummies: Floats | None = None) -> Binomial:
        """The likelihood of a regression on a constant, the terms and any `dummies`.

        `dummies` has a row for each cell.
        """

        def build(rows: slice) -> Floats:
            values = self.values[rows]
            extra = [] if dummies is None else [dummies[self.cells[rows]]]
            return np.hstack([np.ones((len(values), 1)), values, *extra])

        return Binomial(Design(len(self.outcome), build), self.outcome, link=LINKS[link])

    def regress(self, link: str, dummies: Floats | None = None) -> Regression:
        likelihood = self.likelihood(link, dummies)
        ridge = self.prior * (np.arange(likelihood.size) > 0)
        return Regression.of(likelihood, self.firms, ridge)


@dataclass(frozen=True)
class CellModel:
    """A fitted monthly model: a constant and slopes for each cell of industry and leverage."""

    terms: Sequence[str]
    industries: Sequence[str]
    # By cell, the constant and then the slopes. The last two cells are for an unseen industry.
    coefficients: Floats

    def predictor(self, values: Floats, cells: Integers) -> Floats:
        own = self.coefficients[cells]
        return np.asarray(own[:, 0] + np.einsum("ij,ij->i", own[:, 1:], values))

    def cells(self, industry: pd.Series, is_leveraged: pd.Series) -> Integers:
        codes = pd.Index(self.industries).get_indexer(pd.Index(industry))
        return np.asarray(
            2 * (codes % (len(self.industries) + 1)) + is_leveraged.to_numpy(np.int64)
        )

    def pds(self, rows: pd.DataFrame, link: str) -> Floats:
        """The PDs of rows that have the terms, `industry` and `is_leveraged`."""
        cells = self.cells(rows["industry"], rows["is_leveraged"])
        predictor = self.predictor(rows[list(self.terms)].to_numpy(np.float64), cells)
        return np.asarray(np.clip(PROBABILITIES[link](predictor), _SMALLEST_PD, 1 - _SMALLEST_PD))


# A model and its table of coefficients.
Fitted = tuple[CellModel, pd.DataFrame]


@dataclass(frozen=True)
class Specifications:
    """Fits the three monthly models to one set of rows."""

    rows: Rows
    settings: Settings

    def __post_init__(self) -> None:
        firms = self.rows.firms_in_rarer_outcome()
        if firms < MIN_FIRMS or not self.rows.terms:
            raise NotEstimableError(
                f"It needs {MIN_FIRMS} borrowers that default and as many that do not, and has "
                f"{firms}, with {len(self.rows.terms)} usable term(s). Supply loans for every "
                "month of two years or more, and the borrowers' statements."
            )

    @cached_property
    def own_cells(self) -> dict[int, tuple[Sequence[str], Regression]]:
        """Model 3's terms and fit in each cell that is thick enough for one."""
        cells = range(2 * len(self.rows.industries))
        jobs = [partial(_fit_cell, self.rows, cell, self.settings.monthly_link) for cell in cells]
        return {
            c: fit
            for c, fit in enumerate(run_jobs("monthly PD", jobs, self.settings, stay_local=True))
            if fit
        }

    def fit(self) -> dict[str, Fitted]:
        """Fit the three models, and return each by name with its table of coefficients."""
        rows, jobs = self.rows, [self._pooled, self.controlled]
        first, second = run_jobs("monthly PD", jobs, self.settings, stay_local=True)
        third, tables = second[0].coefficients.copy(), [pd.DataFrame()]
        for cell, (terms, regression) in self.own_cells.items():
            third[cell] = 0
            third[cell, [0, *(1 + rows.terms.index(t) for t in terms)]] = (
                regression.fit.coefficients
            )
            leverage = "high" if cell % 2 else "low"
            where = {"industry": rows.industries[cell // 2], "leverage": leverage}
            tables.append(coefficient_table(terms, regression).assign(**where))
        crossed = CellModel(rows.terms, rows.industries, third), pd.concat(tables)
        return dict(zip(MODELS, (first, second, crossed), strict=True))

    def controlled(self) -> Fitted:
        """Fit Model 2, which has dummies for industry and leverage."""
        return self._regress(self._dummies())

    def _pooled(self) -> Fitted:
        return self._regress(pd.DataFrame(index=range(2 * len(self.rows.industries) + 2)))

    def _regress(self, dummies: pd.DataFrame) -> Fitted:
        """One regression on the terms and `dummies`, which has a row per cell."""
        rows, shifts = self.rows, dummies.to_numpy(float)
        regression = rows.regress(self.settings.monthly_link, shifts)
        shared, of_dummies = np.split(regression.fit.coefficients, [1 + len(rows.terms)])
        by_cell = np.tile(shared, (len(dummies), 1))
        by_cell[:, 0] += shifts @ of_dummies
        table = coefficient_table([*rows.terms, *dummies.columns], regression)
        return CellModel(rows.terms, rows.industries, by_cell), table

    def pseudo_r_squared(self, model: CellModel) -> float:
        rows, total = self.rows, 0.0
        for first in range(0, len(rows.outcome), 100_000):
            part = slice(first, first + 100_000)
            predictor, events = (
                model.predictor(rows.values[part], rows.cells[part]),
                rows.outcome[part],
            )
            total += LINKS[self.settings.monthly_link](predictor, events, 1 - events)[0].sum()
        return pseudo_r_squared(total, rows.outcome)

    def _dummies(self) -> pd.DataFrame:
        """Model 2's dummies for industry and high leverage, with a row per cell.

        The largest industry is the reference, and thin ones join it.
        """
        rows = self.rows
        cells, industry = np.arange(2 * len(rows.industries) + 2), rows.cells // 2
        largest = np.bincount(industry).argmax()
        dummies = {
            f"industry_{name}": cells // 2 == at
            for at, name in enumerate(rows.industries)
            if at != largest and rows.firms_in_rarer_outcome(industry == at) >= _MIN_FIRMS_IN_CELL
        }
        if all(rows.firms_in_rarer_outcome(rows.cells % 2 == side) for side in (0, 1)):
            dummies["high_leverage"] = cells % 2 == 1
        return pd.DataFrame(dummies, index=cells)


def coefficient_table(terms: Sequence[str], regression: Regression) -> pd.DataFrame:
    estimate, std_error = regression.fit.coefficients, regression.std_errors
    return pd.DataFrame(
        {
            "term": ["constant", *terms],
            "estimate": estimate,
            "std_error": std_error,
            "p_value": 2 * stats.norm.sf(np.abs(estimate / std_error)),
        }
    )


def _fit_cell(rows: Rows, cell: int, link: str) -> tuple[Sequence[str], Regression] | None:
    own = rows.in_cell(cell)
    if own.firms_in_rarer_outcome() < _MIN_FIRMS_IN_CELL:
        return None
    try:
        regression = own.regress(link)
    except NotEstimableError:
        return None
    # A likelihood of 1 means that the cell's few defaults were merely separated from the rest.
    return (own.terms, regression) if regression.fit.log_likelihood < -1 else None
