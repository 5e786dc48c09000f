"""The calibration of PDs, on synthetic scores whose true slope is known."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.special import expit

from firmstress.annual_pd.folds import training_rows
from firmstress.annual_pd.monotone import train_monotone
from firmstress.annual_pd.refitting import Recipe
from firmstress.estimators.calibration import Calibration
from firmstress.estimators.metrics import log_score
from firmstress.warehouse.settings import Settings
from panels import catalogue_of, make_panel


def draw(slopes, firms, seed=0, level=-3):
    """Scores, outcomes and years, with one of the true `slopes` in each year."""
    rng = np.random.default_rng(seed)
    years = np.repeat(np.arange(len(slopes)), firms)
    score = rng.normal(0, 1.5, len(years))
    chance = expit(level + np.array(slopes)[years] * score)
    return score, 1.0 * (rng.random(len(years)) < chance), 2000 + years


def pooled(score, outcome):
    intercept, slope = sm.Logit(outcome, sm.add_constant(score)).fit(disp=False).params
    return Calibration(intercept=intercept, slope=slope)


@pytest.mark.parametrize("count", [1, 2, 10])
def test_calibration_undoes_a_known_distortion(count):
    score, outcome, years = draw([1] * count, 100_000 // count)
    fitted = Calibration.learn(2 * (score - 3) + 3, outcome, years)
    assert (fitted.slope, fitted.intercept) == pytest.approx((0.5, -1.5), abs=0.02)
    assert Calibration.learn(-score, outcome, years).slope == 0


def test_one_year_gives_platts_line():
    score, outcome, years = draw([0.7], 3000)
    expected = pooled(score, outcome).model_dump()
    assert Calibration.learn(score, outcome, years).model_dump() == pytest.approx(expected, 1e-3)


def test_a_year_that_the_score_misjudges_does_not_flatten_the_slope():
    score, outcome, years = draw([1] * 9, 5000)
    score += 2.5 * (years == 2005)
    assert pooled(score, outcome).slope < 0.85
    assert Calibration.learn(score, outcome, years).slope == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("first", [0.6, 1.4])
def test_a_slope_that_drifts_is_followed_and_the_mean_pd_stays(first):
    score, outcome, years = draw(np.linspace(first, 1, 9), 10_000)
    ours, plain = Calibration.learn(score, outcome, years), pooled(score, outcome)
    assert abs(plain.slope - 1) > 0.15 and ours.slope == pytest.approx(1, abs=0.07)
    assert expit(ours.log_odds(score)).mean() == pytest.approx(outcome.mean())
    new, happened, _ = draw([1], 100_000, seed=1)
    assert log_score(ours.log_odds(new), happened) < log_score(plain.log_odds(new), happened)


def test_where_slopes_jump_about_the_last_year_does_not_decide():
    slopes = [1, 1.15, 0.85, 1.1, 0.9, 1.15, 0.85, 0.9, 1.2]
    assert Calibration.learn(*draw(slopes, 20_000)).slope == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize(("count", "firms"), [(2, 1000), (10, 200), (10, 2000)])
def test_a_steady_slope_is_found_nearly_as_well_as_by_pooling(count, firms):
    """The first two have about 30 defaults."""
    panels = [draw([1] * count, firms, seed, level=-5.2) for seed in range(30)]
    ours = np.array([Calibration.learn(*each).slope for each in panels])
    plain = np.array([pooled(*each[:2]).slope for each in panels])
    assert ours.mean() == pytest.approx(plain.mean(), abs=0.02)
    assert np.abs(ours - 1).mean() < np.abs(plain - 1).mean() + 0.015


@pytest.mark.parametrize(
    "change",
    [
        lambda score, outcome, years: (score, outcome * (years < 2003), years),
        lambda score, outcome, years: (score, outcome * (years == 2000), years),
        lambda score, outcome, years: (score, np.maximum(outcome, years == 2003), years),
        lambda score, outcome, years: (score, outcome, np.where(years == 2000, 1950, years)),
        lambda score, outcome, years: (score, outcome, np.r_[years[:-1], 2004]),
        lambda score, outcome, years: (score, 1.0 * (score > 2), years),
        lambda score, outcome, years: (years - 2000.0, outcome * (years > 2000), years),
        lambda score, outcome, years: (0 * score - 3, outcome, years),
    ],
    ids=["none_last", "first_only", "all_last", "gap", "lone_row", "split", "by_year", "constant"],
)
def test_odd_years_and_scores_still_give_the_default_rate(change):
    score, outcome, years = change(*draw([1] * 4, 500))
    fitted = Calibration.learn(score, outcome, years)
    assert 0 <= fitted.slope < 100
    assert expit(fitted.log_odds(score)).mean() == pytest.approx(outcome.mean())


def test_the_champion_and_its_refit_are_calibrated_after_years_of_noisy_labels():
    panel, rng = make_panel(20_000), np.random.default_rng(1)
    is_noise = rng.random(len(panel)) < 0.5 * (panel["fiscal_year"] < 4)
    panel["outcome"] = np.where(is_noise, rng.permutation(panel["outcome"]), panel["outcome"])
    catalogue = catalogue_of(panel)
    settings = Settings(pd_models=["monotone"], gam_terms=[], frailty_terms=[], threads=1)
    trained, known = train_monotone(panel, catalogue, settings), training_rows(panel)

    new = make_panel(50_000, seed=2)
    log_odds, happened = trained.model.log_odds(new), 1.0 * new["outcome"].to_numpy()
    plain = pooled(trained.held_out_log_odds, 1.0 * known["outcome"].to_numpy()).log_odds(log_odds)
    assert pooled(plain, happened).slope > 1.25
    assert pooled(log_odds, happened).slope == pytest.approx(1, abs=0.1)
    assert log_score(log_odds, happened) < log_score(plain, happened)
    np.testing.assert_allclose(Recipe(catalogue, settings).fit(known).log_odds(new), log_odds)
