"""What happens only on large panels, brought down to a small one by lowering the limits."""

from dataclasses import replace

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss

from firmstress.annual_pd import folds, model, panels
from firmstress.annual_pd.folds import training_rows
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.learners import CLASSIFIERS
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.monotone import train_monotone
from firmstress.annual_pd.training import to_table
from firmstress.estimators import design, logits, resampling, sampling, tree_inputs, trees
from firmstress.estimators.binomial import Binomial
from firmstress.estimators.design import Design
from firmstress.estimators.features import Feature, Features
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.warehouse.frames import by_firm_and_year
from firmstress.warehouse.reuse import fingerprint
from firmstress.warehouse.settings import Settings
from panels import CLASSIFYING, examples_of, make_panel, train_all, true_pd

FOR_PDS = replace(CLASSIFYING, is_classification=False)


@pytest.fixture
def sampled(monkeypatch):
    monkeypatch.setattr(sampling, "ENOUGH_ROWS", 6000)
    monkeypatch.setattr(sampling, "_ENOUGH_DEFAULTS", 100)
    monkeypatch.setattr(trees, "_MOST_SURVIVORS_IN_FOLD", 2500)
    monkeypatch.setattr(tree_inputs, "_BINNED_ROWS", 1000)
    monkeypatch.setattr(tree_inputs, "_ROWS_WORTH_SORTING", 2500)
    monkeypatch.setattr(logits, "_WARM_UP_ROWS", 1000)


@pytest.mark.parametrize("seed", range(5))
def test_the_likelihood_without_products_equals_the_one_with_them(seed):
    rng = np.random.default_rng(seed)
    matrix, outcome = rng.standard_t(4, size=(5000, 5)), 1.0 * (rng.random(5000) < 0.3)
    pairs = [(0, 0), (3, 3), (0, 1), (1, 3)]
    built = np.column_stack(
        [np.ones(5000), matrix, *(matrix[:, a] * matrix[:, b] for a, b in pairs)]
    )
    likelihood, coefficients = PolynomialLogit(matrix, pairs, outcome), rng.normal(size=10) / 5
    ours, plain = likelihood.at(coefficients), Binomial(Design.of(built), outcome).at(coefficients)
    assert ours.log_likelihood == pytest.approx(plain.log_likelihood, rel=1e-12)
    np.testing.assert_allclose(ours.score, plain.score, rtol=1e-9)
    np.testing.assert_allclose(ours.information, plain.information, rtol=1e-5, atol=0.01)
    np.testing.assert_allclose(likelihood.deviations(), built.std(axis=0), atol=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_a_fit_steered_by_corrected_information_reaches_the_optimum(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.standard_t(5, size=(4000, 8)) + rng.normal(size=(4000, 1))
    outcome = 1.0 * (rng.random(4000) < expit(matrix[:, 0] - matrix[:, 1] * matrix[:, 2] / 3 - 3))
    pairs = [(a, b) for a in range(8) for b in range(a, 8)]
    built = np.column_stack([matrix, *(matrix[:, a] * matrix[:, b] for a, b in pairs)])
    exact = LogisticRegression(C=1, solver="newton-cholesky", tol=1e-12).fit(built, outcome)
    best = -log_loss(outcome, exact.predict_proba(built), normalize=False)
    best -= (exact.coef_**2).sum() / 2
    fit = next(logits.penalised_path(PolynomialLogit(matrix, pairs, outcome)))
    reached = fit.log_likelihood - (fit.coefficients[1:] ** 2).sum() / 2
    assert reached == pytest.approx(best, abs=0.005)


def test_a_rare_dummy_that_splits_the_outcomes_is_fitted_to_the_end(sampled):
    rng = np.random.default_rng(0)
    matrix = np.column_stack([rng.normal(size=20_000), np.arange(20_000) % 500 == 1])
    outcome = np.maximum(rng.random(20_000) < expit(matrix[:, 0] - 4), matrix[:, 1])
    fit = next(logits.penalised_path(PolynomialLogit(matrix, (), outcome)))
    reference = LogisticRegression(C=1, solver="newton-cholesky", tol=1e-10).fit(matrix, outcome)
    expected = [*reference.intercept_, *reference.coef_[0]]
    np.testing.assert_allclose(fit.coefficients, expected, atol=0.02)


def test_models_compared_on_samples_still_give_the_true_pds(sampled):
    panel, new = make_panel(20_000), make_panel(20_000, seed=1)
    outcome = training_rows(panel)["outcome"]
    for name, trained in train_all(panel, ["logit_1", "xgboost", "random_forest"]).items():
        pds = trained.model.predict(new)
        assert pds.mean() == pytest.approx(true_pd(new).mean(), rel=0.04), name
        assert np.abs(pds - true_pd(new)).mean() < 0.025, name
        # Unweighted survivors would need an intercept near -0.7 to undo.
        assert abs(trained.model.calibration.log_odds(-1.5) + 1.5) < 0.1, name
        assert len(trained.held_out_log_odds) == len(outcome)
        assert PdModel.model_validate_json(trained.model.model_dump_json()).predict(new) == (
            pytest.approx(pds)
        )


def test_a_forest_grown_in_groups_is_as_near_the_truth_as_scikit_learns(sampled):
    examples, others = examples_of(make_panel(15_000)), make_panel(seed=1)
    new, truth = examples.features.matrix(others), true_pd(others)
    (ours,) = CLASSIFIERS["random_forest"].fits(examples, [{"min_node_size": 15}], CLASSIFYING)
    assert ours.booster.num_boosted_rounds() == 8 and len(ours.booster.get_dump()) == 200
    reference = RandomForestClassifier(50, min_samples_leaf=15, random_state=0)
    votes = reference.fit(examples.matrix, examples.outcome).predict_proba(new)[:, 1]
    assert np.abs(expit(ours.log_odds(new)) - truth).mean() < np.abs(votes - truth).mean()
    in_order = ours.booster.inplace_predict(new.astype(np.float32), predict_type="margin")
    np.testing.assert_allclose(ours.log_odds(new), ours._log_odds(in_order), atol=1e-4)
    assert np.ptp(ours.log_odds(new) - ours.contributions(new).sum(axis=1)) < 1e-3


def test_a_forests_out_of_bag_scores_know_nothing_of_their_own_fold(sampled):
    examples = examples_of(make_panel(15_000))
    of_rows = np.arange(15_000) % 5
    is_first = of_rows == 0

    def scores(outcome):
        own = replace(examples, outcome=outcome, folds=of_rows)
        (forest,) = CLASSIFIERS["random_forest"].fits(own, [{"min_node_size": 15}], FOR_PDS)
        assert len(forest.booster.get_dump()) == 200
        return forest.out_of_bag(own), forest.log_odds(examples.matrix)

    shuffled = examples.outcome.copy()
    shuffled[is_first] = np.random.default_rng(0).permutation(shuffled[is_first])
    (held_out, whole), (changed, _) = scores(examples.outcome), scores(shuffled)
    np.testing.assert_array_equal(held_out[is_first], changed[is_first])
    assert (held_out != changed)[~is_first].all()
    assert expit(held_out).mean() == pytest.approx(expit(whole).mean(), rel=0.02)
    assert np.corrcoef(held_out, whole)[0, 1] > 0.97


def test_examples_in_single_precision_give_the_same_pds(monkeypatch):
    panel = make_panel().assign(region=None, legal_form=None)
    catalogue = [Feature(name, ["paper", "hazard"]) for name in ("roa", "debt_to_assets")]
    hazards = Hazards(catalogue, Settings(gam_terms=("roa",), frailty_terms=("roa",)))

    def pds():
        found = hazards.train_all(panel) | train_all(panel, ["logit_3"])
        found["monotone"] = train_monotone(panel, catalogue, hazards.settings)
        return [each.model.predict(panel) for each in found.values()]

    expected = pds()
    monkeypatch.setattr(design, "_MOST_DOUBLE_ROWS", 100)
    np.testing.assert_allclose(pds(), expected, rtol=1e-3)


def test_the_bins_of_a_balanced_panel_tell_every_year_apart(sampled):
    years = np.tile(np.arange(10.0), 1000)[:, np.newaxis]
    binned = tree_inputs.binned(years, np.zeros(10_000), bins=64, seed=0)
    _, cuts = binned.get_quantile_cut()
    assert len(set(np.searchsorted(cuts, np.arange(10), side="right"))) == 10


@pytest.mark.parametrize("columns", [1, 3, 20])
def test_rows_that_are_sorted_for_the_trees_keep_their_outcomes_and_weights(sampled, columns):
    rng = np.random.default_rng(columns)
    matrix = 1.0 * (rng.random((6000, columns)) < 0.5)
    outcome, weights = 1.0 * (rng.random(6000) < 0.1 + matrix[:, 0] / 2), np.arange(6000.0)
    data = tree_inputs.binned(matrix, outcome, 64, 0, weights)
    order = data.get_weight().astype(int)
    assert sorted(order) == list(range(6000)) != list(order)
    np.testing.assert_array_equal(data.get_label(), outcome[order])
    np.testing.assert_array_equal(data.get_data().toarray() > 0.5, matrix[order])


def test_smote_in_blocks_keeps_to_its_limit_and_to_the_defaults_shape(monkeypatch):
    monkeypatch.setattr(resampling, "_BLOCK_ROWS", 700)
    examples = examples_of(make_panel(10_000))
    more = resampling.balanced(examples, CLASSIFYING, most_rows=12_000)
    assert more.matrix.shape == (12_000, 4) and more.outcome.mean() == 0.5
    for outcome in (0, 1):
        new, old = (each.matrix[each.outcome == outcome] for each in (more, examples))
        np.testing.assert_allclose(new.mean(axis=0), old.mean(axis=0), atol=0.05)
        np.testing.assert_allclose(new.std(axis=0), old.std(axis=0), rtol=0.06)


def test_a_rare_outcome_gets_a_larger_sample():
    assert sampling.enough_rows(1.0 * (np.arange(1000) < 200)) == 100_000
    assert sampling.enough_rows(1.0 * (np.arange(1000) < 10)) == 500_000


def test_a_backtest_window_samples_only_what_was_known(monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_BACKTEST_ROWS", 1000)
    panel = make_panel()
    window = sampling.backtest_window(panel, panel["fiscal_year"] < 5, seed=1)
    assert len(window) == 1000 and window.index.is_unique
    assert window["fiscal_year"].value_counts().sort_index().tolist() == pytest.approx(
        [200] * 5, abs=40
    )


def test_rows_are_put_in_order_whatever_their_index():
    panel = make_panel().sample(frac=1, random_state=0).set_axis([7] * 3000)
    expected = panel[panel["roa"] > 0].sort_values(["firm_id", "fiscal_year"], ignore_index=True)
    pd.testing.assert_frame_equal(by_firm_and_year(panel, panel["roa"] > 0), expected)
    pd.testing.assert_frame_equal(by_firm_and_year(expected), expected)


def test_scoring_in_chunks_or_with_a_feature_set_changes_no_pd(monkeypatch):
    panel = make_panel()
    fitted = train_all(panel, ["logit_3"])["logit_3"].model
    expected = [fitted.predict(panel.assign(roa=value)) for value in (-1.0, 2.0)]
    monkeypatch.setattr(model, "_CHUNK_ROWS", 700)
    np.testing.assert_allclose(fitted.predict_with(panel, "roa", [-1.0, 2.0]), expected)


def test_thinning_a_fold_before_its_matrix_is_built_changes_no_tree(sampled):
    panel = make_panel(10_000).assign(region=None, legal_form=None)
    catalogue = [Feature(name, ["hazard"]) for name in ("roa", "debt_to_assets")]
    hazards = Hazards(catalogue, Settings(gam_terms=(), frailty_terms=()))
    thinned = hazards.train_trees(panel)
    # With a macro covariate the folds stay whole. A constant one is no feature.
    whole = Hazards([*catalogue, Feature("macro_flat", ["hazard"])], hazards.settings)
    assert to_table(thinned).equals(to_table(whole.train_trees(panel.assign(macro_flat=1.0))))


def test_a_panel_read_in_batches_gives_the_same_examples(monkeypatch):
    monkeypatch.setattr(panels, "_BATCH_ROWS", 700)
    panel = make_panel().assign(region=pd.Series(dtype=str), roa=lambda p: p["roa"][:900:2])
    panel["debt_to_assets"] = np.nan
    with duckdb.connect() as session:
        read = panels.read_for_fitting(session.from_df(panel.sample(frac=1, random_state=0)))
    names = ["roa", "debt_to_assets"]
    ours, plain = (
        folds.examples_of(rows, Features.learn(rows, names, None, ["sector", "region"]), {})
        for rows in map(by_firm_and_year, (read, panel))
    )
    assert fingerprint(ours) == fingerprint(plain)


def test_a_lean_read_has_the_order_that_duckdb_gives(monkeypatch):
    monkeypatch.setattr(panels, "_BATCH_ROWS", 7)
    names = ["a", "B", "10", "9", "é", "Z", "ž", "a ", "\N{GRINNING FACE}", "\uff21"]
    rows = pd.DataFrame([(n, y) for n in names for y in (9, 10, 11)], columns=["firm_id", "year"])
    rows = rows.assign(sales=np.arange(30.0)).sample(frac=1, random_state=0)
    with duckdb.connect() as session:
        table = session.from_df(rows)
        for keys in (["firm_id", "year"], ["year", "firm_id"]):
            expected = table.order(", ".join(keys)).df()
            pd.testing.assert_frame_equal(panels.read_leanly(table, *keys), expected)
