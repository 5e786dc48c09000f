from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from firmstress.annual_pd import folds
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.training import from_table
from firmstress.estimators.additive import AdditiveLearner, select_columns
from firmstress.estimators.binomial import Binomial
from firmstress.estimators.design import Design
from firmstress.estimators.features import Feature, Features
from firmstress.estimators.frailty import Frailty
from firmstress.estimators.selection import without_repeats
from firmstress.hazard.backtest import Forecast, forecast_years
from firmstress.hazard.inference import akaike, partial_effects
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from panels import make_panel, true_pd
from running import real_data

REFERENCE = Path(__file__).parent / "reference"


def examples_of(rows, names):
    rows = rows.assign(firm_id=rows.index, fiscal_year=rows.get("year", 0))
    return folds.examples_of(rows, Features.learn(rows, names, 0, categories=()), {})


def frailty_of(matrix, events, years, trials=None):
    none = np.zeros(matrix.shape[1])
    return Frailty(Binomial(Design.of(matrix), events, trials), years, none, none)


@pytest.mark.parametrize("sigma", [0, 0.1, 0.5])
@pytest.mark.parametrize("seed", range(4))
def test_a_rough_search_for_the_frailty_ends_within_its_precision_of_a_fine_one(sigma, seed):
    rng = np.random.default_rng(seed)
    years = np.arange(20_000) % 12
    matrix = np.column_stack([np.ones(20_000), rng.normal(size=20_000), np.sin(years)])
    chance = expit(matrix @ [-3, 1, 0.3] + sigma * rng.normal(size=12)[years])
    events = 1.0 * (rng.random(20_000) < chance)
    fine = frailty_of(matrix, events, years).estimate()
    for precision in (0.01, 0.001):
        rough = frailty_of(matrix, events, years).estimate(precision)
        assert rough.sigma**0.5 == pytest.approx(fine.sigma**0.5, abs=precision)
        assert (rough.sigma == 0) == (fine.sigma == 0)
        np.testing.assert_allclose(rough.fit.coefficients, fine.fit.coefficients, atol=precision)


def test_the_gam_gives_the_probabilities_of_mgcv():
    panel = pd.read_csv(REFERENCE / "panel.csv")
    examples = examples_of(panel, ["a", "b", "c"])
    fit = AdditiveLearner("gam", ["a * b", "a by c"]).fit(examples, kept=[])
    gaps = abs(expit(fit.scorer.log_odds(examples.matrix)) - panel["mgcv"])
    assert gaps.mean() < 0.002 and gaps.max() < 0.02


def test_the_bands_of_a_partial_effect_hold_the_true_curve():
    rng = np.random.default_rng(0)
    covered = []
    for _ in range(40):
        rows = pd.DataFrame({"a": rng.uniform(-2, 2, 5000)})
        rows["outcome"] = rng.random(len(rows)) < expit(-2 + np.sin(2 * rows["a"]))
        examples = examples_of(rows, ["a"])
        fit = AdditiveLearner("gam", ["a"]).fit(examples, [])
        effects = partial_effects(fit, examples.features)
        truth = np.sin(2 * effects["value"]) - np.sin(2 * examples.features.scalings["a"].median)
        covered += list(abs(effects["effect"] - truth) < 1.96 * effects["std_error"])
    assert 0.9 < np.mean(covered) < 0.99


def test_frailty_gives_the_estimates_of_lme4():
    panel = pd.read_csv(REFERENCE / "panel.csv").assign(constant=1.0)
    matrix = panel[["constant", "a", "b", "c"]].to_numpy()
    found = frailty_of(matrix, panel["outcome"].to_numpy(float), panel["year"]).estimate()
    ours = np.r_[found.fit.coefficients, found.sigma, found.effects]
    np.testing.assert_allclose(ours, pd.read_csv(REFERENCE / "lme4.csv")["estimate"], atol=2e-4)


@pytest.mark.parametrize(
    ("kind", "terms", "kept", "tolerance"),
    [("gam", ["a * b", "a by c"], [], 2), ("frailty", [], [0, 1, 2], 0.02)],
)
def test_the_aic_is_that_of_mgcv_and_lme4(kind, terms, kept, tolerance):
    examples = examples_of(pd.read_csv(REFERENCE / "panel.csv"), ["a", "b", "c"])
    ours = akaike(AdditiveLearner(kind, terms).fit(examples, kept), variances=kind == "frailty")
    expected = pd.read_csv(REFERENCE / "aic.csv", index_col=0).loc[kind].tolist()
    assert [ours["degrees_of_freedom"], ours["aic"]] == pytest.approx(expected, abs=tolerance)


def test_frailty_matches_lme4_on_standard_and_poors_cohorts():
    cohorts = pd.read_csv(real_data("sp_defaults") / "cohorts.csv")
    events, trials = (cohorts.filter(like=n).to_numpy(float).ravel() for n in ("defaults", "oblig"))
    ratings = np.tile(np.eye(5), (len(cohorts), 1))
    frailty = frailty_of(ratings, events, cohorts["year"].repeat(5), trials)
    found = frailty.estimate()
    ours = [*found.fit.coefficients, found.sigma, *frailty.interval(found.sigma)]
    lme4 = [-7.9392, -6.2421, -4.7638, -3.0664, -1.4413, 0.5260, 0.3589, 0.8079]
    assert ours == pytest.approx(lme4, abs=5e-4)
    assert frailty.likelihood_ratio(found.sigma) == pytest.approx(90.62, abs=0.005)


def test_years_that_are_all_alike_have_no_frailty():
    frailty = frailty_of(np.ones((8, 1)), np.full(8, 10.0), np.arange(8), np.full(8, 500.0))
    assert frailty.estimate().sigma == 0 and frailty.likelihood_ratio(0) == 0
    lower, upper = frailty.interval(0)
    assert lower == 0 < upper < 0.5


def test_the_thresholded_lasso_keeps_the_true_covariates_and_little_else():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.normal(size=(8000, 20))).add_prefix("x")
    names = list(rows)
    rows["outcome"] = rng.random(len(rows)) < expit(
        rows.eval("-2.5 + 0.6 * x0 - 0.4 * x1 + 0.3 * x2")
    )
    kept = select_columns(examples_of(rows, names))
    assert kept[:3] == [0, 1, 2] and len(kept) <= 8


def test_of_two_covariates_that_are_equal_once_scaled_only_the_first_is_kept():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.normal(size=(8000, 2)), columns=["a", "b"])
    rows["a_in_thousands"] = rows["a"] / 1000
    rows["nearly_a"] = rows["a"] + 0.3 * rng.normal(size=len(rows))
    names = list(rows)
    rows["outcome"] = rng.random(len(rows)) < expit(rows.eval("-2 + 2 * a - 0.5 * b - nearly_a"))
    assert select_columns(examples_of(rows, names)) == [0, 1, 3]


@pytest.mark.parametrize("repeat", ["1 - a", "a + b", "2 * b - a + 3"])
def test_no_kept_covariate_follows_from_the_others(repeat):
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.normal(size=(8000, 2)), columns=["a", "b"])
    rows["repeat"] = rows.eval(repeat)
    names = list(rows)
    rows["outcome"] = rng.random(len(rows)) < expit(rows.eval("-3 + a + 0.5 * b"))
    kept = rows[names].iloc[:, select_columns(examples_of(rows, names))].assign(constant=1)
    assert kept.shape[1] == np.linalg.matrix_rank(kept) == 3


def test_an_account_that_is_constant_where_it_is_given_adds_no_column_of_zeros():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame({"a": rng.normal(size=8000)})
    rows["b"] = rows["c"] = np.where(rng.random(len(rows)) < 0.5, 1, np.nan)
    rows["outcome"] = rng.random(len(rows)) < expit(rows["a"] - 2)
    examples = examples_of(rows, ["a", "b", "c"])
    assert examples.matrix[:, select_columns(examples)].any(axis=0).all()


def test_repeats_are_dropped_until_the_rank_is_full_but_never_a_free_column():
    rng = np.random.default_rng(0)
    for _ in range(50):
        rank = rng.integers(1, 8)
        matrix = rng.normal(size=(40, rank)) @ rng.integers(-2, 3, size=(rank, 10))
        is_free = np.arange(10) == rng.integers(10)
        matrix[:, is_free] += matrix[:, is_free].std() == 0
        is_kept = is_free | (rng.random(10) < 0.7)
        is_left = without_repeats(is_kept, is_free, matrix.T @ matrix)
        assert is_left[is_free].all() and not is_left[~is_kept].any()
        ranks = {np.linalg.matrix_rank(matrix[:, each]) for each in (is_kept, is_left)}
        assert ranks == {is_left.sum()}


def test_only_the_frailty_models_intervals_cover_a_true_frailty():
    rng = np.random.default_rng(0)
    covered = {"frailty": [], "logit": [], "gam": []}
    for _ in range(15):
        rows = pd.DataFrame({"a": rng.normal(size=15_000), "year": np.arange(15_000) % 30})
        log_odds = -2 + rows["a"] + rng.normal(0, 0.5, 30)[rows["year"]]
        examples = examples_of(rows.assign(outcome=rng.random(len(rows)) < expit(log_odds)), ["a"])
        firms = rows[:2000]
        later = expit(-2 + firms["a"].to_numpy() + rng.normal(0, 0.5, (200, 1)))
        defaults = (rng.random(later.shape) < later).sum(axis=1)
        for kind, shares in covered.items():
            fit = AdditiveLearner(kind, ["a"] * (kind == "gam")).fit(examples, [0])
            fewest, most = Forecast.of(fit, examples.matrix[:2000], False).count_interval()
            shares.append(np.mean((fewest <= defaults) & (defaults <= most)))
    assert np.mean(covered["frailty"]) == pytest.approx(0.9, abs=0.04)
    assert max(np.mean(covered["logit"]), np.mean(covered["gam"])) < 0.3


def test_parameter_uncertainty_doubles_the_variance_when_the_sample_is_the_portfolio():
    rows = pd.DataFrame({"a": np.random.default_rng(0).normal(size=5000)})
    examples = examples_of(rows.assign(outcome=rows.index % 10 == 0), ["a"])
    fit = AdditiveLearner("logit").fit(examples, [0])
    plain, wide = (np.ptp(Forecast.of(fit, examples.matrix, on).count_interval()) for on in (0, 1))
    assert wide / plain == pytest.approx(2**0.5, abs=0.05)


def hazards(*names, **settings):
    catalogue = [Feature(name, ["hazard"]) for name in ("roa", "debt_to_assets", *names)]
    terms = {"gam_terms": ["roa * debt_to_assets"], "frailty_terms": ["roa"]}
    return Hazards(catalogue, Settings(**terms | settings))


def hazard_panel():
    return make_panel().assign(region=None, legal_form=None, financial_debt=1.0)


def test_all_four_recover_the_true_pds_and_a_macro_effect_and_survive_saving():
    panel = hazard_panel()
    panel["macro_gap"] = panel["fiscal_year"] % 2
    odds = true_pd(panel) / (1 - true_pd(panel)) * np.exp(panel["macro_gap"])
    truth = odds / (1 + odds)
    panel["outcome"] = np.random.default_rng(1).random(len(panel)) < truth
    fitted = from_table(hazards("macro_gap").train(panel).to_pandas())
    assert len(fitted) == 4
    for name, trained in fitted.items():
        model = trained.model
        assert abs(model.predict(panel) - truth).mean() < 0.06, name
        effect = model.log_odds(panel.assign(macro_gap=1)) - model.log_odds(
            panel.assign(macro_gap=0)
        )
        assert np.ptp(effect) < 1e-6 and effect[0] == pytest.approx(1, abs=0.3), name
        assert np.ptp(model.contributions(panel)["baseline"]) < 1e-4, name


def test_a_forecast_knows_nothing_of_its_own_year_or_the_one_before():
    panel, lenders = hazard_panel(), pd.DataFrame(columns=["year", "lender_id", "firm_id"])
    changed = panel.assign(outcome=panel["outcome"] ^ (panel["fiscal_year"] >= 8))
    first, second = (
        [
            [s["pd"] for s in row["scores"]]
            for row in forecast_years(p, lenders, 8, hazards()).to_pylist()
        ]
        for p in (panel, changed)
    )
    assert len(first) == 4 and first == second


def test_a_misspelled_smooth_term_is_refused():
    with pytest.raises(UserError, match="'gam_terms' names 'rao'"):
        hazards(gam_terms=["rao * debt_to_assets"])
