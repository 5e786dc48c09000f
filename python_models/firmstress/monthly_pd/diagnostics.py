"""Tests Model 3 of the monthly PD, as in Table 9 of Burova, Penikas and Popova (2020).

It uses the training rows of the cells that have a fit of their own.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from firmstress.estimators.binomial import solve_positive
from firmstress.monthly_pd.panels import order_of
from firmstress.monthly_pd.regression import PROBABILITIES, CellLikelihood, Regression
from firmstress.monthly_pd.rows import Rows
from firmstress.monthly_pd.specifications import Specifications
from firmstress.warehouse.frames import Flags, Floats, Integers

# SciPy's p-value is not reliable for more.
_SHAPIRO_ROWS = 5000


def diagnose(specifications: Specifications, periods: Integers) -> pd.DataFrame:
    """Run the Pearson, Shapiro-Wilk, Ramsey and link tests on Model 3, a row for each.

    `periods` has each row's month.
    """
    rows, link = specifications.rows, specifications.settings.monthly_link
    if not specifications.own_cells:
        return pd.DataFrame()
    parts = {cell: rows.cells[cell] for cell in specifications.own_cells}
    firms, outcome = (_joined(each, parts.values()) for each in (rows.firms, rows.outcome))
    drawn = _draw(firms, _joined(periods, parts.values()), specifications.settings.seed)
    edges = np.cumsum([0, *(part.stop - part.start for part in parts.values())])
    cells, predictor = list(map(slice, edges, edges[1:])), np.empty(len(firms))
    model, pearson = specifications.model("model_3"), 0.0
    scores = np.zeros((rows.firms.max() + 1, 2))
    for (cell, part), own in zip(parts.items(), cells, strict=True):
        predictor[own] = model.predictor([each[part] for each in rows.columns], cell)
        pearson += np.square(_residuals(predictor[own], outcome[own], link)).sum()
        by_firm = _omitted_powers(
            rows.in_cell(cell), specifications.own_cells[cell][1], predictor[own], link
        )
        scores[: len(by_firm)] += by_firm
    total = scores.sum(axis=0)
    ramsey = total @ solve_positive(scores.T @ scores, total)
    freedom = len(firms) - sum(1 + len(terms) for terms, _ in specifications.own_cells.values())
    shapiro = _shapiro_wilk(_residuals(predictor[drawn], outcome[drawn], link))

    powers = Rows(["x", "x2"], [predictor, predictor**2], outcome, firms, [], cells)
    refit = Regression(powers, link)
    wald = (refit.fit.coefficients[2] / refit.std_errors[2]) ** 2
    return pd.DataFrame(
        [
            ("pearson", pearson, freedom, chdtrc(freedom, pearson)),
            ("shapiro_wilk", shapiro[0], None, shapiro[1]),
            ("ramsey", ramsey, 2, chdtrc(2, ramsey)),
            ("link", wald, 1, chdtrc(1, wald)),
        ],
        columns=["test", "statistic", "degrees_of_freedom", "p_value"],
    )


def _joined(column: np.ndarray, parts: Iterable[slice]) -> np.ndarray:
    return np.concatenate([column[part] for part in parts])


def _draw(firms: Integers, periods: Integers, seed: int) -> Integers:
    """The places of a sample of the rows, drawn from them in order of firm and month."""
    order = order_of(firms, periods)
    return np.random.default_rng(seed).choice(order, min(len(order), _SHAPIRO_ROWS), replace=False)


def _residuals(predictor: Floats, outcome: Flags, link: str) -> Floats:
    chance = np.clip(PROBABILITIES[link](predictor), 1e-12, 1 - 1e-12)
    return np.asarray((outcome - chance) / np.sqrt(chance * (1 - chance)))


def _shapiro_wilk(residuals: Floats) -> tuple[float, float]:
    # It is slow to import, and most builds have no registry.
    from scipy.stats import shapiro

    found = shapiro(residuals)
    return found.statistic, found.pvalue


def _omitted_powers(rows: Rows, fitted: Regression, predictor: Floats, link: str) -> Floats:
    """Each firm's score in Ramsey's test of one cell, for the predictor's square and its cube.

    It is net of what the model's terms explain.
    """
    square = predictor**2
    terms, columns = [*rows.terms, "x2", "x3"], [*rows.columns, square, square * predictor]
    wider = CellLikelihood(replace(rows, terms=terms, columns=columns), link, np.zeros((1, 0)))
    coefficients = np.r_[fitted.fit.coefficients, 0, 0]
    information, scores = wider.at(coefficients).information, wider.scores_by_firm(coefficients)
    explained = np.linalg.lstsq(information[:-2, :-2], information[:-2, -2:])[0]
    return np.asarray(scores[:, -2:] - scores[:, :-2] @ explained)
