"""The benchmarks of single estimators, most of them against a peer.

Our side runs first, and leaves the data in the folder for a peer in R.
"""

import sys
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
from measuring import timed
from synthetic import firm_months, firm_years, skewed

Result = dict[str, Any]
_RATIOS = [f"x{at}" for at in range(19)]
_GAM_TERMS = ["x0", "x1", "x2 * x3", "x4 * x5", "x2 * x6"]
_MONTHS, _PEER_MONTHS = 12_000_000, 600_000
_MONTHLY_RATIOS = _RATIOS[:7]
_PLAIN_DRAWS = 1000


def _for_r(folder: Path, **arrays: np.ndarray) -> None:
    for name, array in arrays.items():
        array.astype(np.float64).T.tofile(folder / name)


def _examples(rows: pd.DataFrame) -> Examples:
    return examples_of(rows, Features.learn(rows, _RATIOS, 0.05, ()), {})


def lasso(folder: Path, *, is_skewed: bool = False) -> Result:
    """Time a Lasso path of 100 penalties on one thread, as a build runs it and as glmnet does."""
    rows = firm_years(100_000)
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


def lasso_skewed(folder: Path) -> Result:
    return lasso(folder, is_skewed=True)


def gam(folder: Path) -> Result:
    examples = _examples(firm_years(1_300_000, constant=-3.9))
    fit, seconds = timed(lambda: AdditiveLearner("gam", _GAM_TERMS).fit(examples, list(range(19))))
    _for_r(folder, x=examples.matrix, y=examples.outcome)
    score = log_score(fit.scorer.log_odds(examples.matrix), examples.outcome)
    return {"seconds": seconds, "log score": round(score, 6)}


def frailty(folder: Path) -> Result:
    examples = _examples(firm_years(28_000))
    found, seconds = timed(
        lambda: AdditiveLearner("frailty").frailty(examples, list(range(19)))[1].estimate()
    )
    _for_r(folder, x=examples.matrix, y=examples.outcome, year=np.asarray(examples.years))
    estimates = np.round([found.sigma, *found.fit.coefficients[:2]], 4).tolist()
    return {"seconds": seconds, "sigma, constant, slope": estimates}


def hazards(_: Path) -> Result:
    """Time all four hazard models with their cross-validation, as a build fits them."""
    panel = firm_years(1_300_000, constant=-3.9).assign(
        sample="cross_validation", region=None, legal_form=None
    )
    settings = Settings(gam_terms=tuple(_GAM_TERMS), frailty_terms=tuple(_GAM_TERMS[:3]))
    models = Hazards([Feature(name, ["hazard"]) for name in _RATIOS], settings)
    fitted, seconds = timed(lambda: models.train(panel))
    return {"seconds": seconds, "problems": fitted["problem"].drop_null().to_pylist()}


def probit(_: Path) -> Result:
    months = firm_months(_MONTHS)

    def model_3(rows: pd.DataFrame) -> Any:
        return Specifications(Rows.of(rows, _MONTHLY_RATIOS), Settings()).own_cells

    seconds = timed(lambda: model_3(months))[1]
    same = model_3(firm_months(_PEER_MONTHS))[0][1]
    return {
        "seconds": seconds,
        "slope and error": np.round([same.fit.coefficients[1], same.std_errors[1]], 5).tolist(),
    }


def probit_in_statsmodels(_: Path) -> Result:
    months = firm_months(_PEER_MONTHS)
    cells = np.eye(18)[2 * months["industry"].cat.codes + months["is_leveraged"]]
    terms = sm.add_constant(months[_MONTHLY_RATIOS].to_numpy())
    design = (cells[:, :, np.newaxis] * terms[:, np.newaxis]).reshape(len(months), -1)
    clusters = {"cov_type": "cluster", "cov_kwds": {"groups": months["firm_key"]}}
    fit, seconds = timed(
        lambda: sm.Probit(months["outcome"].to_numpy(float), design).fit(disp=False, **clusters)
    )
    return {
        "seconds": seconds * _MONTHS / _PEER_MONTHS,
        "extrapolated from rows": _PEER_MONTHS,
        "slope and error": np.round([fit.params[1], fit.bse[1]], 5).tolist(),
    }


def _loan_book() -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    stakes = rng.lognormal(0, 2, 200_000)
    return 0.4 * stakes / stakes.sum(), rng.beta(0.6, 30, len(stakes))


def losses(folder: Path) -> Result:
    stakes, pds = _loan_book()
    found, seconds = timed(
        lambda: [Book(stakes, pds, Vasicek(), seed).losses.measures(0.995)[0] for seed in range(20)]
    )
    np.save(folder / "ours.npy", found)
    return {
        "seconds": seconds / 20,
        "VaR": round(np.mean(found), 5),
        "error": f"{np.std(found, ddof=1):.2g}",
    }


def losses_by_plain_draws(folder: Path) -> Result:
    """Time a plain Monte Carlo VaR on a few draws, scaled to as many as would match our error."""
    stakes, pds = _loan_book()
    rng, rho, limits = np.random.default_rng(0), basel_correlation(pds), ndtri(pds)
    shared, own = np.sqrt(rho), np.sqrt(1 - rho)

    def draw() -> float:
        return float(stakes @ (shared * rng.normal() + own * rng.normal(size=len(pds)) < limits))

    drawn, seconds = timed(lambda: [draw() for _ in range(_PLAIN_DRAWS)])
    # The usual error of a sample quantile, with the density taken from our distribution.
    around = Book(stakes, pds, Vasicek(), 0).losses.quantiles(np.array([0.994, 0.996]))
    error_of_one = np.sqrt(0.995 * 0.005) * np.ptp(around) / 0.002
    needed = (error_of_one / np.load(folder / "ours.npy").std(ddof=1)) ** 2
    return {
        "seconds": seconds * needed / _PLAIN_DRAWS,
        "extrapolated to draws": round(needed),
        "VaR": round(np.quantile(drawn, 0.995), 5),
        "error": f"{error_of_one / np.sqrt(_PLAIN_DRAWS):.2g}",
    }


def projection(_: Path) -> Result:
    """Time projecting 1,121 firms over 24 months in 1,000 simulations, with the attribution."""
    sys.path.append(str(project_dir() / "tests"))
    panel, macro = import_module("intensities").listed_economy(1121)
    fitted = IntensityModel.fit(panel, BASES["market"], 0.01)
    # The panel has no other exits, which would halve the work.
    panel = duckdb.from_df(panel)
    model = {"market": fitted.model_copy(update={"other_exit": fitted.default}).model_dump_json()}
    return {
        "seconds": timed(lambda: project_pds(panel, model, macro, {"slump": 2}, 2019, Settings()))[
            1
        ]
    }
