import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from firmstress.estimators import design as designs
from firmstress.estimators import links, logits
from firmstress.estimators.binomial import Binomial, maximise
from firmstress.estimators.design import Design
from firmstress.estimators.lasso import solve_lasso
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.warehouse.errors import NotEstimableError

RNG = np.random.default_rng(0)
X = sm.add_constant(RNG.normal(size=(9000, 4)) * [1, 3, 0.2, 1] + [0, 1, 0, 0])
TRIALS = RNG.integers(1, 5, len(X))
EVENTS = 1.0 * RNG.binomial(TRIALS, expit(X @ [-2, 0.5, 0.2, -1, 0]))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(links.logit, "Logit"), (links.probit, "Probit"), (links.log_intensity, "CLogLog")],
)
def test_estimates_and_errors_equal_statsmodels(ours, theirs, monkeypatch):
    monkeypatch.setattr(designs, "_KEPT_BYTES", 200_000)
    fit = maximise(Binomial(Design.of(X), EVENTS, 1.0 * TRIALS, ours), tolerance=1e-12)
    family = sm.families.Binomial(getattr(sm.families.links, theirs)())
    reference = sm.GLM(np.c_[EVENTS, TRIALS - EVENTS], X, family).fit(method="newton")
    np.testing.assert_allclose(fit.coefficients, reference.params, atol=1e-5)
    errors = np.sqrt(np.diag(np.linalg.inv(fit.information)))
    np.testing.assert_allclose(errors, reference.bse, rtol=1e-4)


@pytest.mark.parametrize(("penalty", "l1_ratio"), [("lasso", 1), ("ridge", 0)])
def test_the_path_is_on_glmnets_scale(penalty, l1_ratio, monkeypatch):
    monkeypatch.setattr(logits, "FAINT_PRIOR", 0)
    monkeypatch.setattr(logits, "_TOLERANCE", 1e-9)
    outcome, sizes, deviations = 1.0 * (EVENTS > 0), [0.05, 0.01, 0.001], X[:, 1:].std(axis=0)
    path = logits.penalised_path(PolynomialLogit(X[:, 1:], (), outcome), penalty, sizes)
    for size, fit in zip(sizes, path, strict=True):
        reference = LogisticRegression(
            C=1 / (size * len(X)), l1_ratio=l1_ratio, solver="saga", tol=1e-9, random_state=0
        ).fit(X[:, 1:] / deviations, outcome)
        np.testing.assert_allclose(fit.coefficients[1:] * deviations, reference.coef_[0], atol=1e-4)
        assert ((fit.coefficients[1:] == 0) == (reference.coef_[0] == 0)).all()


@given(st.integers(0, 10_000))
def test_a_lasso_step_meets_the_conditions_for_an_optimum(seed):
    rng = np.random.default_rng(seed)
    columns = rng.normal(size=(30, 12)) + 3 * rng.normal(size=(30, 1))
    curvature, target = columns.T @ columns, columns.T @ rng.normal(size=30)
    penalty = rng.choice([0, 1, 5], 12).astype(float)
    solution = solve_lasso(curvature, target, penalty, rng.normal(size=12))
    slope, is_active = target - curvature @ solution, solution != 0
    np.testing.assert_allclose(
        slope[is_active], (penalty * np.sign(solution))[is_active], atol=1e-8
    )
    assert (np.abs(slope) <= penalty + 1e-6).all()


def test_a_fit_with_no_unique_solution_says_so():
    with pytest.raises(NotEstimableError, match="no unique solution"):
        maximise(Binomial(Design.of(np.c_[X, np.zeros(len(X))]), EVENTS, 1.0 * TRIALS))
