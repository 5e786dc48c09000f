"""The three specifications of the monthly PD in Burova, Penikas and Popova (2020).

Model 3 crosses every term with industry and leverage, which is the same as a separate regression in
each such cell. So each model comes down to a constant and slopes for each cell.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, model_validator
from scipy.special import ndtr

from firmstress.monthly_pd.regression import LINKS, PROBABILITIES, Regression, pseudo_r_squared
from firmstress.monthly_pd.rows import Months, Rows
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


class CellModel(BaseModel, frozen=True):
    """A fitted monthly model: a constant and slopes for each cell of industry and leverage."""

    terms: list[str]
    industries: list[str]
    # The constant and then the slopes. The last two cells are for an unseen industry.
    by_cell: list[list[float]]

    @model_validator(mode="after")
    def _has_every_coefficient(self) -> Self:
        if np.shape(self.by_cell) != (2 * len(self.industries) + 2, 1 + len(self.terms)):
            raise ValueError("The coefficients do not match the terms and industries.")
        return self

    def predictor(self, columns: Sequence[Floats], cells: Integers | int) -> Floats:
        """The linear predictor, given an array for each term."""
        constants, *slopes = np.array(self.by_cell).T
        total = np.full(len(columns[0]), constants.take(cells))
        for own, column in zip(slopes, columns, strict=True):
            total += (own[0] if (own == own[0]).all() else own.take(cells)) * column
        return np.asarray(total)

    def pds(self, months: Months, link: str) -> Floats:
        """The PDs of months that have the terms, `industry` and `is_leveraged`."""
        industry, known = pd.Categorical(months["industry"]), self.industries
        places = [known.index(n) if n in known else len(known) for n in industry.categories]
        cells = 2 * np.array(places, np.int64).take(industry.codes)
        cells += np.asarray(months["is_leveraged"], bool)
        predictor = self.predictor([np.asarray(months[name]) for name in self.terms], cells)
        return np.asarray(np.clip(PROBABILITIES[link](predictor), _SMALLEST_PD, 1 - _SMALLEST_PD))


class Specifications:
    """Fits the monthly models to one set of rows, each when it is first asked for."""

    def __init__(self, rows: Rows, settings: Settings) -> None:
        self.rows, self.settings = rows, settings
        firms = rows.firms_in_rarer_outcome()
        if firms < MIN_FIRMS or not rows.terms:
            raise NotEstimableError(
                f"It needs {MIN_FIRMS} borrowers that default and as many that do not, and has "
                f"{firms}, with {len(rows.terms)} usable term(s). Supply loans for every "
                "month of two years or more, and the borrowers' statements."
            )
        self._regressions: dict[bool, Regression] = {}

    @cached_property
    def own_cells(self) -> dict[int, tuple[Sequence[str], Regression]]:
        """Model 3's terms and fit in each cell that is thick enough for one."""
        cells = range(len(self.rows.cells))
        jobs = [partial(_fit_cell, self.rows, cell, self.settings.monthly_link) for cell in cells]
        fits = run_jobs("monthly PD", jobs, self.settings, stay_local=True)
        return {cell: fit for cell, fit in enumerate(fits) if fit}

    def model(self, name: str) -> CellModel:
        by_cell, terms = self._shared(name).by_cell, list(self.rows.terms)
        for cell, (own, regression) in self.own_cells.items() if name == "model_3" else ():
            by_cell[cell] = 0
            by_cell[cell, [0, *(1 + terms.index(t) for t in own)]] = regression.fit.coefficients
        industries = list(self.rows.industries)
        return CellModel(terms=terms, industries=industries, by_cell=by_cell.tolist())

    def coefficients(self, name: str) -> pd.DataFrame:
        """A model's estimates, standard errors and p-values, a row per term and any cell."""
        if name != "model_3":
            dummies = [] if name == "model_1" else list(self._dummies.columns)
            return coefficient_table([*self.rows.terms, *dummies], self._shared(name))
        tables = [
            coefficient_table(*fit).assign(
                industry=self.rows.industries[cell // 2], leverage="high" if cell % 2 else "low"
            )
            for cell, fit in self.own_cells.items()
        ]
        return pd.concat([pd.DataFrame(), *tables])

    def pseudo_r_squared(self, name: str) -> float:
        rows, shared = self.rows, self._shared(name)
        if name != "model_3":
            return pseudo_r_squared(shared.fit.log_likelihood, rows.outcome)
        total = sum(regression.fit.log_likelihood for _, regression in self.own_cells.values())
        model, link = self.model(name), LINKS[self.settings.monthly_link]
        for cell, part in enumerate(rows.cells):
            if cell not in self.own_cells:
                events = rows.outcome[part].astype(np.float64)
                columns = [each[part] for each in rows.columns]
                predictor = model.predictor(columns, cell)
                total += link(predictor, events, 1 - events)[0].sum()
        return pseudo_r_squared(total, rows.outcome)

    def _shared(self, name: str) -> Regression:
        """The regression on all cells that a model rests on. All but Model 1 have the dummies."""
        has_dummies = name != "model_1"
        if has_dummies not in self._regressions:
            dummies = self._dummies.to_numpy(float)[:, : None if has_dummies else 0]
            regression = Regression(self.rows, self.settings.monthly_link, dummies)
            self._regressions[has_dummies] = regression
        return self._regressions[has_dummies]

    @cached_property
    def _dummies(self) -> pd.DataFrame:
        """Model 2's dummies for industry and high leverage, with a row per cell.

        The largest industry is the reference, and thin ones join it.
        """
        rows, cells = self.rows, np.arange(len(self.rows.cells) + 2)
        sizes = np.reshape([part.stop - part.start for part in rows.cells], (-1, 2)).sum(axis=1)
        dummies = {
            f"industry_{name}": cells // 2 == at
            for at, name in enumerate(rows.industries)
            if at != sizes.argmax()
            and rows.firms_in_rarer_outcome(slice(2 * at, 2 * at + 2)) >= _MIN_FIRMS_IN_CELL
        }
        if all(rows.firms_in_rarer_outcome(slice(side, None, 2)) for side in (0, 1)):
            dummies["high_leverage"] = cells % 2 == 1
        return pd.DataFrame(dummies, index=cells)


def coefficient_table(terms: Sequence[str], regression: Regression) -> pd.DataFrame:
    estimate, std_error = regression.fit.coefficients, regression.std_errors
    return pd.DataFrame(
        {
            "term": ["constant", *terms],
            "estimate": estimate,
            "std_error": std_error,
            "p_value": 2 * ndtr(-np.abs(estimate / std_error)),
        }
    )


def _fit_cell(rows: Rows, cell: int, link: str) -> tuple[Sequence[str], Regression] | None:
    own = rows.in_cell(cell)
    if own.firms_in_rarer_outcome() < _MIN_FIRMS_IN_CELL:
        return None
    try:
        regression = Regression(own, link)
    except NotEstimableError:
        return None
    # A likelihood of 1 means that the cell's few defaults were merely separated from the rest.
    return (own.terms, regression) if regression.fit.log_likelihood < -1 else None
