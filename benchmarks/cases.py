"""The benchmarks of single estimators, most of them against a peer.

Our side runs first, and leaves the data in the folder for a peer in R.
"""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.special import ndtri
from threadpoolctl import threadpool_limits

from firmstress.annual_pd.folds import examples_of
from firmstress.annual_pd.hazards import Hazards
from firmstress.estimators.additive import AdditiveLearner
from firmstress.estimators.dependence import Vasicek, basel_correlation
from firmstress.estimators.features import Feature, Features
from firmstress.estimators.learning import Examples
from firmstress.estimators.logits import penalised_path
from firmstress.estimators.losses import Book
from firmstress.estimators.metrics import log_score
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.monthly_pd.rows import Rows
from firmstress.monthly_pd.specifications import Specifications
from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.term_structure.projection import project_pds
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from measuring import Result, timed
from synthetic import firm_months, firm_years, skewed

_RATIOS = [f"x{at}" for at in range(19)]
_GAM_TERMS = ["x0", "x1", "x2 * x3", "x4 * x5", "x2 * x6"]
# Sizes at which each peer takes seconds.
_LASSO_ROWS, _GAM_ROWS, _FRAILTY_ROWS, _MONTHS = 50_000, 500_000, 14_000, 6_000_000
_BORROWERS, _SEEDS, _DRAWS_IN_BLOCK = 3000, 40, 100
_MONTHLY_RATIOS = _RATIOS[:7]


def _for_r(folder: Path, **arrays: np.ndarray) -> None:
    for name, array in arrays.items():
        array.astype(np.float64).T.tofile(folder / name)


def _examples(rows: pd.DataFrame) -> Examples:
    return examples_of(rows, Features.learn(rows, _RATIOS, 0.05, ()), {})


def lasso(folder: Path, scale: float, *, is_skewed: bool = False) -> Result:
    """Time a Lasso path of 100 penalties on one thread, as a build runs it and as glmnet does."""
    rows = firm_years(round(_LASSO_ROWS * scale))
    ratios = skewed(rows[_RATIOS]) if is_skewed else rows[_RATIOS]
    matrix = np.column_stack([ratios, pd.get_dummies(rows["sector"]), rows["fiscal_year"] > 6])
    pairs = list(combinations_with_replacement(range(19), 2))
    outcome, sizes = rows["outcome"].to_numpy(float), np.geomspace(0.05, 5e-6, 100)
    likelihood = PolynomialLogit(np.asfortranarray(matrix), pairs, outcome)
    with threadpool_limits(1):
        path, seconds = timed(lambda: list(penalised_path(likelihood, "lasso", sizes.tolist())))
    products = [matrix[:, first] * matrix[:, second] for first, second in pairs]
    _for_r(folder, x=np.column_stack([matrix, *products]), y=outcome, sizes=sizes)
    return {
        "seconds": seconds,
        "deviance": [round(-2 * path[at].log_likelihood, 1) for at in (49, 99)],
    }


def lasso_skewed(folder: Path, scale: float) -> Result:
    return lasso(folder, scale, is_skewed=True)


def gam(folder: Path, scale: float) -> Result:
    examples = _examples(firm_years(round(_GAM_ROWS * scale), constant=-3.9))
    fit, seconds = timed(lambda: AdditiveLearner("gam", _GAM_TERMS).fit(examples, list(range(19))))
    _for_r(folder, x=examples.matrix, y=examples.outcome)
    score = log_score(fit.scorer.log_odds(examples.matrix), examples.outcome)
    return {"seconds": seconds, "log score": round(score, 6)}


def frailty(folder: Path, scale: float) -> Result:
    examples = _examples(firm_years(round(_FRAILTY_ROWS * scale)))
    found, seconds = timed(
        lambda: AdditiveLearner("frailty").frailty(examples, list(range(19)))[1].estimate()
    )
    _for_r(folder, x=examples.matrix, y=examples.outcome, year=np.asarray(examples.years))
    estimates = np.round([found.sigma, *found.fit.coefficients[:2]], 4).tolist()
    return {"seconds": seconds, "sigma, constant, slope": estimates}


def hazards(_: Path, scale: float) -> Result:
    """Time all four hazard models with their cross-validation, as a build fits them."""
    panel = firm_years(round(1_300_000 * scale), constant=-3.9).assign(
        sample="cross_validation", region=None, legal_form=None
    )
    settings = Settings(gam_terms=tuple(_GAM_TERMS), frailty_terms=tuple(_GAM_TERMS[:3]))
    models = Hazards([Feature(name, ["hazard"]) for name in _RATIOS], settings)
    fitted, seconds = timed(lambda: models.train(panel))
    return {"seconds": seconds, "problems": fitted["problem"].drop_null().to_pylist()}


def probit(_: Path, scale: float) -> Result:
    """Time Model 3 of the monthly PDs: a probit in each of 18 cells, with errors by firm."""
    months = firm_months(round(_MONTHS * scale))
    cells, seconds = timed(
        lambda: Specifications(Rows.of(months, _MONTHLY_RATIOS), Settings()).own_cells
    )
    first = cells[0][1]
    estimates = np.round([first.fit.coefficients[1], first.std_errors[1]], 5).tolist()
    return {"seconds": seconds, "slope and error": estimates}


def probit_in_statsmodels(_: Path, scale: float) -> Result:
    def fit(cell: pd.DataFrame) -> Any:
        terms = sm.add_constant(cell[_MONTHLY_RATIOS].to_numpy())
        return sm.Probit(cell["outcome"].to_numpy(float), terms).fit(
            disp=False, cov_type="cluster", cov_kwds={"groups": cell["firm_key"].to_numpy()}
        )

    months = firm_months(round(_MONTHS * scale))
    cells = months.groupby(["industry", "is_leveraged"])
    with threadpool_limits(1), ThreadPoolExecutor(os.cpu_count()) as pool:
        fits, seconds = timed(lambda: list(pool.map(fit, (cell for _, cell in cells))))
    estimates = np.round([fits[0].params[1], fits[0].bse[1]], 5).tolist()
    return {"seconds": seconds, "slope and error": estimates}


def _loan_book() -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    stakes = rng.lognormal(0, 2, _BORROWERS)
    return 0.4 * stakes / stakes.sum(), rng.beta(0.6, 30, len(stakes))


def losses(folder: Path, scale: float) -> Result:
    """Time one 99.5% VaR, and leave the number of plain draws that would have the same error."""
    stakes, pds = _loan_book()
    found, seconds = timed(
        lambda: [Book(stakes, pds, Vasicek(), s).losses.measures(0.995)[0] for s in range(_SEEDS)]
    )
    error = np.std(found, ddof=1)
    # The usual error of a sample quantile, with the density taken from our distribution.
    around = Book(stakes, pds, Vasicek(), 0).losses.quantiles(np.array([0.994, 0.996]))
    error_of_one = np.sqrt(0.995 * 0.005) * np.ptp(around) / 0.002
    (folder / "draws").write_text(str(round(scale * (error_of_one / error) ** 2)))
    return {"seconds": seconds / _SEEDS, "VaR": round(np.mean(found), 5), "error": f"{error:.2g}"}


def losses_by_plain_draws(folder: Path, _: float) -> Result:
    """Time a plain Monte Carlo VaR, with as many draws as match our error."""
    stakes, pds = (each.astype(np.float32) for each in _loan_book())
    rng, rho = np.random.default_rng(0), basel_correlation(pds)
    limits, loadings = (np.float32(each / np.sqrt(1 - rho)) for each in (ndtri(pds), np.sqrt(rho)))
    blocks = int((folder / "draws").read_text()) // _DRAWS_IN_BLOCK

    def block() -> np.ndarray:
        factor = rng.standard_normal((_DRAWS_IN_BLOCK, 1), np.float32)
        own = rng.standard_normal((_DRAWS_IN_BLOCK, len(pds)), np.float32)
        return np.asarray((own < limits - loadings * factor) @ stakes)

    drawn, seconds = timed(lambda: np.concatenate([block() for _ in range(blocks)]))
    of_batches = [np.quantile(batch, 0.995) for batch in np.array_split(drawn, _SEEDS)]
    return {
        "seconds": seconds,
        "draws": len(drawn),
        "VaR": round(float(np.quantile(drawn, 0.995)), 5),
        "error": f"{np.std(of_batches, ddof=1) / np.sqrt(_SEEDS):.2g}",
    }


def projection(_: Path, scale: float) -> Result:
    """Time projecting 1,121 firms over 24 months in 1,000 simulations, with the attribution."""
    sys.path.append(str(project_dir() / "tests"))
    panel, macro = import_module("intensities").listed_economy(round(1121 * scale))
    fitted = IntensityModel.fit(panel, BASES["market"], 0.01)
    # The panel has no other exits, which would halve the work.
    model = {"market": fitted.model_copy(update={"other_exit": fitted.default}).model_dump_json()}
    rows = duckdb.from_df(panel)
    seconds = timed(lambda: project_pds(rows, model, macro, {"slump": 2}, 2019, Settings()))[1]
    return {"seconds": seconds}
