"""Tests Model 3 of the monthly PD, as in Table 9 of Burova, Penikas and Popova (2020).

It uses the training rows of the cells that have a fit of their own.
"""

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from firmstress.estimators.binomial import solve_positive
from firmstress.monthly_pd.regression import LINKS, PROBABILITIES, Regression
from firmstress.monthly_pd.rows import Rows
from firmstress.monthly_pd.specifications import Specifications
from firmstress.warehouse.frames import Floats, Integers

# SciPy's p-value is not reliable for more.
_SHAPIRO_ROWS = 5000


def diagnose(specifications: Specifications, periods: Integers) -> pd.DataFrame:
    """Run the Pearson, Shapiro-Wilk, Ramsey and link tests on Model 3, a row for each.

    `periods` has each row's month.
    """
    rows, link = specifications.rows, specifications.settings.monthly_link
    if not specifications.own_cells:
        return pd.DataFrame()
    model, is_own = specifications.model("model_3"), np.zeros(len(rows), bool)
    predictors, residuals, scores = [], [], np.zeros((rows.firms.max() + 1, 2))
    for cell in specifications.own_cells:
        part = rows.cells[cell]
        columns, outcome = [each[part] for each in rows.columns], rows.outcome[part].astype(float)
        predictor = model.predictor(columns, np.full(len(outcome), cell))
        for power, own in enumerate(_omitted_powers(columns, predictor, outcome, link)):
            scores[:, power] += np.bincount(rows.firms[part], own, len(scores))
        chance = np.clip(PROBABILITIES[link](predictor), 1e-12, 1 - 1e-12)
        residuals.append((outcome - chance) / np.sqrt(chance * (1 - chance)))
        predictors.append(predictor)
        is_own[part] = True
    total = scores.sum(axis=0)
    ramsey = total @ solve_positive(scores.T @ scores, total)

    pearson, firms = sum(each @ each for each in residuals), rows.firms[is_own]
    freedom = len(firms) - sum(1 + len(terms) for terms, _ in specifications.own_cells.values())
    order = (firms.astype(np.int64) << 32 | periods[is_own]).argsort(kind="stable")
    shapiro = _shapiro_wilk(np.concatenate(residuals), order, specifications.settings.seed)
    del residuals, order

    edges = np.cumsum([0, *map(len, predictors)])
    predictor, cells = np.concatenate(predictors), list(map(slice, edges, edges[1:]))
    del predictors
    powers = Rows(["x", "x2"], [predictor, predictor**2], rows.outcome[is_own], firms, [], cells)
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


def _shapiro_wilk(residuals: Floats, order: Integers, seed: int) -> tuple[float, float]:
    """The statistic and p-value for a sample of the residuals, drawn from them in this `order`."""
    # It is slow to import, and most builds have no registry.
    from scipy.stats import shapiro

    drawn = np.random.default_rng(seed).choice(order, min(len(order), _SHAPIRO_ROWS), replace=False)
    found = shapiro(residuals[drawn])
    return found.statistic, found.pvalue


def _omitted_powers(columns: list[Floats], predictor: Floats, outcome: Floats, link: str) -> Floats:
    """Each row's score in Ramsey's test, for the predictor's square and for its cube.

    It is net of what the model's terms explain.
    """
    _, slope, weight = LINKS[link](predictor, outcome, 1 - outcome)
    design, square = np.array([np.ones(len(outcome)), *columns]), predictor**2
    powers, weighted = np.array([square, square * predictor]), design * weight
    explained = np.linalg.lstsq(weighted @ design.T, weighted @ powers.T)[0].T @ design
    return np.asarray(slope * (powers - explained))
