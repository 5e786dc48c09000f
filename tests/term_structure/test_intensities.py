import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import minimize
from scipy.stats import norm

from firmstress.estimators.binomial import Fit
from firmstress.estimators.scad import scad_autoregressions, scad_threshold
from firmstress.estimators.signs import maximise_signed
from firmstress.term_structure.equations import FactorEquation
from firmstress.term_structure.merton import solve_merton
from firmstress.term_structure.model import BASES, Basis, IntensityModel, cumulate
from intensities import filing_economy

MONTHS = np.arange(1, 61)


@given(arrays(float, (2, 3, 5), elements=st.floats(0, 20)))
def test_the_three_probabilities_sum_to_one_and_default_never_falls(intensities):
    default, other, survival = cumulate(*intensities, MONTHS / 12)
    np.testing.assert_allclose(default + other + survival, 1, atol=1e-12)
    assert min(np.diff(default).min(), np.diff(other).min(), survival.min(), default.min()) > -1e-12


def test_constant_intensities_match_the_closed_form():
    default, _, survival = cumulate(np.full((1, 60), 0.002), np.full((1, 60), 0.01), MONTHS)
    np.testing.assert_allclose(survival[0], np.exp(-0.012 * MONTHS))
    geometric_sum = (1 - np.exp(-0.012 * MONTHS)) / (1 - np.exp(-0.012))
    np.testing.assert_allclose(default[0], (1 - np.exp(-0.002)) * geometric_sum)


def test_known_intensities_are_recovered_under_censoring_and_a_competing_risk():
    rng = np.random.default_rng(0)
    risk = rng.choice([-1.0, 0, 1], 40_000)
    slope = 0.4 + 0.6 * np.exp(-(MONTHS - 0.5) / 18)
    intensities = [
        0.004 * np.exp(np.outer(risk, slope)),
        0.01 * np.exp(np.outer(risk, -0.3 + 0 * slope)),
    ]
    happens = [rng.random(each.shape) < 1 - np.exp(-each) for each in intensities]
    default, other = (
        np.where(each.any(axis=1), each.argmax(axis=1) + 1, np.nan) for each in happens
    )
    followed = rng.integers(1, 120, len(risk))
    rows = pd.DataFrame({"risk": risk, "steps_to_default": default, "steps_to_exit": other}).assign(
        firm_id=range(len(risk)),
        period=0,
        steps_followed=followed,
        steps_exits_followed=followed,
    )
    model = IntensityModel.fit(rows, Basis(12, {"risk": 1}, ("risk",)), winsor_share=0)
    np.testing.assert_allclose(np.array(model.default)[:, 1] / risk.std(), slope, atol=0.08)
    truth = cumulate(*(each[:20] for each in intensities), MONTHS)
    for ours, true in zip(model.curves(rows[:20], MONTHS), truth, strict=True):
        np.testing.assert_allclose(ours[:, 11:], true[:, 11:], rtol=0.08)


@pytest.mark.parametrize("factor", ["profitability", "solvency", "market_cover"])
def test_a_weaker_firm_is_never_safer_at_any_horizon(factor):
    panel, _ = filing_economy(seed=0)
    model = IntensityModel.fit(panel, BASES["accounts"], 0.01)
    weaker = panel.assign(**{factor: panel[factor] - 0.5})
    assert model.other_exit is not None
    assert (model.curves(weaker, MONTHS)[0] >= model.curves(panel, MONTHS)[0] - 1e-12).all()


def test_a_fit_with_signs_matches_a_general_optimiser():
    rng = np.random.default_rng(0)
    design = rng.normal(size=(500, 4)) + rng.normal(size=(500, 1))
    counts = rng.poisson(np.exp(design @ [0.5, -0.4, 0.3, -0.2]))

    class Poisson:
        size = 4

        def at(self, slopes):
            mean = np.exp(design @ slopes)
            total = counts @ design @ slopes - mean.sum()
            return Fit(slopes, total, (counts - mean) @ design, design.T * mean @ design)

    found = maximise_signed(Poisson(), np.eye(4), np.array([1, 1, -1, 0]), np.zeros(4), 1e-10)
    expected = minimize(
        lambda slopes: slopes @ slopes / 2 - Poisson().at(slopes).log_likelihood,
        np.zeros(4),
        bounds=[(0, None), (0, None), (None, 0), (None, None)],
    )
    assert found[1] == found[2] == 0
    np.testing.assert_allclose(found, expected.x, atol=1e-4)


@pytest.mark.parametrize("steps", [1, 3, 12])
def test_a_monthly_equation_is_recovered_from_macro_means_over_longer_periods(steps):
    rng = np.random.default_rng(0)
    macro = np.diff(rng.normal(size=(60_000 // steps + 1, 1)), axis=0).repeat(steps, axis=0)
    shocks = np.zeros(60_000)
    for month, error in enumerate(rng.normal(0, 0.3, len(shocks) - 1), 1):
        shocks[month] = 0.95 * shocks[month - 1] + error
    levels = 0.5 * macro.cumsum() + shocks
    found = FactorEquation.fit(levels[2:], macro[2:], -2 % steps, steps, np.ones(1), np.zeros(1))
    assert (found.slopes[0], 1 - found.persistence, np.nanstd(found.residuals)) == pytest.approx(
        (0.5, 0.05, 0.3), rel=0.07
    )


def test_scad_follows_fan_and_lis_rule():
    found = scad_threshold(np.array([0.5, -1.5, 3, 5]), 1)
    assert list(found) == pytest.approx([0, -0.5, (2.7 * 3 - 3.7) / 1.7, 5])


def test_scad_finds_the_zeros_of_a_sparse_autoregression_without_shrinking_the_rest():
    series = np.random.default_rng(0).normal(size=(200, 500))
    for step in range(3, 500):
        series[:, step] += 1 + 0.5 * series[:, step - 1] - 0.3 * series[:, step - 3]
    constant, lags, deviation = scad_autoregressions(series[:, 50:], 3)
    assert (lags[:, 1] == 0).mean() > 0.9
    found = [constant.mean(), *lags.mean(axis=0), deviation.mean()]
    assert found == pytest.approx([1, 0.5, 0, -0.3, 1], abs=0.02)


def solve(equity, volatility, debt=70.0):
    months = {"market_cap": equity, "equity_volatility": volatility, "default_point": debt}
    return solve_merton(
        pd.DataFrame(months).assign(firm_id="f", period=0, short_rate=0.05)
    ).to_pandas()


def test_merton_matches_hulls_worked_example():
    found = solve([3.0], [0.8], debt=10.0).iloc[0]
    assert (found["asset_value"], found["asset_volatility"]) == pytest.approx(
        (12.40, 0.2123), abs=0.005
    )
    assert norm.sf(found["distance_to_default"]) == pytest.approx(0.127, abs=5e-4)


def test_merton_recovers_a_simulated_asset_volatility():
    steps = np.random.default_rng(0).normal(0, 0.25 / 252**0.5, (500, 252))
    assets = 150 * np.exp(steps.cumsum(axis=1))
    d1 = (np.log(assets / 70) + 0.05) / 0.25 + 0.125
    equity = assets * norm.cdf(d1) - 70 * np.exp(-0.05) * norm.cdf(d1 - 0.25)
    found = solve(equity[:, -1], np.diff(np.log(equity)).std(axis=1) * 252**0.5)
    assert found["asset_volatility"].median() == pytest.approx(0.25, rel=0.02)
    np.testing.assert_allclose(found["asset_value"].median(), np.median(assets[:, -1]), rtol=0.01)


def test_a_solver_that_fails_leaves_the_distance_missing():
    assert solve([50.0, 50.0], [1e-9, 0.3])["distance_to_default"].isna().tolist() == [True, False]
