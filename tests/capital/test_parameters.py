"""Risk weights, downturn LGDs and the calibration of PDs."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import expit, ndtr, ndtri

from firmstress.capital.calibration import calibrate
from firmstress.capital.parameters import downturn_lgd, risk_weight


@pytest.mark.parametrize(
    ("chance", "sales", "percent"),
    [
        (0.001, np.nan, 29.65),
        (0.01, np.nan, 92.32),
        (0.05, 50, 149.85),
        (0.2, 900, 238.23),
        (0.01, 5, 72.39),
        (0.01, 0, 72.39),
        (0.0005, np.nan, 19.65),
        (1e-9, np.nan, 19.65),
    ],
)
def test_basels_illustrative_weights(chance, sales, percent):
    assert 100 * risk_weight(chance, 0.45, 2.5, sales) == pytest.approx(percent, abs=0.005)


def test_maturity_counts_from_one_year_to_five():
    weights = risk_weight(0.01, 0.45, np.array([0.1, 1, 5, 20]), np.nan)
    np.testing.assert_allclose(weights, [0.7328, 0.7328, 1.2405, 1.2405], atol=5e-5)


def test_the_lgd_lies_on_the_curve_of_frye_and_jacobs():
    chance, expected_lgd, rho = 0.03, 0.4, 0.15
    factor = np.linspace(0, 3, 7)
    rate, loss = (
        ndtr((ndtri(mean) + rho**0.5 * factor) / (1 - rho) ** 0.5)
        for mean in (chance, chance * expected_lgd)
    )
    np.testing.assert_allclose(downturn_lgd(loss[0] / rate[0], rate[0], rate), loss / rate)


def test_the_lgd_keeps_its_ends_and_never_falls():
    lgd = np.array([0, 0.4, 1])
    np.testing.assert_allclose(downturn_lgd(lgd, 0.02, np.full(3, 0.3))[[0, 2]], [0, 1])
    for rate in (0.001, np.nan):
        np.testing.assert_array_equal(downturn_lgd(lgd, 0.02, np.full(3, rate)), lgd)


def history(rows=20_000, terms=(-1.5, 0.8, 1.2)):
    rng = np.random.default_rng(0)
    score, is_late = rng.normal(-2, 1, rows), rng.random(rows) < 0.05
    outcome = rng.random(rows) < expit(terms[0] + terms[1] * score + terms[2] * is_late)
    columns = {"log_odds": score, "is_in_arrears": is_late, "outcome": outcome}
    return pd.DataFrame(columns).assign(firm_id=range(rows), is_training=np.arange(rows) % 2 == 0)


def fitted(rows, shift=0):
    (row,) = calibrate(rows, shift).to_pylist()
    return [row["intercept"], row["slope"], row["arrears_effect"]], row["fitted_on"]


def test_the_calibration_is_statsmodels_logit_on_the_training_years_alone():
    rows = history()
    training = rows[rows["is_training"]].astype(float)
    plain = sm.Logit(training["outcome"], sm.add_constant(training[["log_odds", "is_in_arrears"]]))
    terms, sample = fitted(rows.assign(outcome=rows["outcome"] | ~rows["is_training"]))
    assert terms == pytest.approx(list(plain.fit(disp=0).params), abs=0.005)
    assert sample == "training_years"


def test_a_long_run_rate_is_not_calibrated_away():
    rows = history()
    assert fitted(rows.assign(log_odds=rows["log_odds"] + 1), 1)[0] == pytest.approx(
        fitted(rows)[0]
    )


def test_thin_history_falls_back_to_all_years_and_then_to_the_champion():
    assert fitted(history().assign(is_training=False))[1] == "all_years"
    assert fitted(history(100)) == fitted(history(0)) == ([0, 1, 0], None)


@pytest.mark.parametrize("terms", [(-3, -0.5, 1), (-1, 1, -3), (-3, -0.5, -3)])
def test_worse_never_looks_safer(terms):
    assert list(np.sign(fitted(history(terms=terms))[0][1:])) == [t > 0 for t in terms[1:]]
