"""Tests Model 3 of the monthly PD, as in Table 9 of Burova, Penikas and Popova (2020).

It uses the training rows of the cells that have a fit of their own.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from firmstress.estimators.binomial import solve_positive
from firmstress.monthly_pd.regression import LINKS, PROBABILITIES
from firmstress.monthly_pd.specifications import CellModel, Specifications
from firmstress.warehouse.frames import Floats

# SciPy's p-value is not reliable for more.
_SHAPIRO_ROWS = 5000


def diagnose(specifications: Specifications, model: CellModel) -> pd.DataFrame:
    """Run the Pearson, Shapiro-Wilk, Ramsey and link tests on Model 3, a row for each."""
    rows, settings = specifications.rows, specifications.settings
    if not specifications.own_cells:
        return pd.DataFrame()
    predictor = np.full(len(rows.outcome), np.nan)
    scores = np.zeros((rows.firms.max() + 1, 2))
    for cell in specifications.own_cells:
        at = np.flatnonzero(rows.cells == cell)
        predictor[at] = model.predictor(rows.values[at], rows.cells[at])
        parts = _omitted_powers(
            rows.values[at], predictor[at], rows.outcome[at], settings.monthly_link
        )
        for power in (0, 1):
            scores[:, power] += np.bincount(rows.firms[at], parts[:, power], len(scores))
    total = scores.sum(axis=0)
    ramsey = total @ solve_positive(scores.T @ scores, total)

    at = np.flatnonzero(~np.isnan(predictor))
    predictor, outcome = predictor[at], rows.outcome[at]
    chance = np.clip(PROBABILITIES[settings.monthly_link](predictor), 1e-12, 1 - 1e-12)
    residuals = (outcome - chance) / np.sqrt(chance * (1 - chance))
    pearson = residuals @ residuals
    freedom = len(at) - sum(1 + len(terms) for terms, _ in specifications.own_cells.values())
    rng = np.random.default_rng(settings.seed)
    shapiro = stats.shapiro(rng.choice(residuals, min(len(at), _SHAPIRO_ROWS), replace=False))

    powers = np.column_stack([predictor, predictor**2])
    refit = replace(rows, values=powers, outcome=outcome, firms=rows.firms[at])
    link = refit.regress(settings.monthly_link)
    wald = (link.fit.coefficients[2] / link.std_errors[2]) ** 2
    return pd.DataFrame(
        [
            ("pearson", pearson, freedom, stats.chi2.sf(pearson, freedom)),
            ("shapiro_wilk", shapiro.statistic, None, shapiro.pvalue),
            ("ramsey", ramsey, 2, stats.chi2.sf(ramsey, 2)),
            ("link", wald, 1, stats.chi2.sf(wald, 1)),
        ],
        columns=["test", "statistic", "degrees_of_freedom", "p_value"],
    )


def _omitted_powers(values: Floats, predictor: Floats, outcome: Floats, link: str) -> Floats:
    """Each row's score in Ramsey's test of the predictor's square and cube.

    It is net of what the model's terms explain.
    """
    _, slope, weight = LINKS[link](predictor, outcome, 1 - outcome)
    design = np.column_stack([np.ones(len(values)), values])
    powers = np.column_stack([predictor**2, predictor**3])
    weighted = design.T * weight
    explained = design @ np.linalg.lstsq(weighted @ design, weighted @ powers)[0]
    return np.asarray(slope[:, np.newaxis] * (powers - explained))
