import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import arff
from scipy.special import expit
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import fbeta_score, roc_auc_score

from firmstress.annual_pd.classification import classify
from firmstress.annual_pd.folds import assign_folds, training_rows
from firmstress.annual_pd.learners import CLASSIFIERS
from firmstress.annual_pd.training import train_classifiers
from firmstress.estimators.features import Features
from firmstress.estimators.learning import Purpose
from firmstress.estimators.metrics import best_f2_threshold, f2_score
from firmstress.estimators.resampling import balanced
from firmstress.warehouse.settings import Settings
from panels import CLASSIFYING, catalogue_of, examples_of, make_panel, train_all, true_pd
from running import real_data

SETTINGS = Settings()


@pytest.fixture
def panel():
    return make_panel()


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("logit_1", ""),
        ("logit_2", "+ I(roa**2) + I(debt_to_assets**2)"),
        ("logit_3", "+ I(roa**2) + I(debt_to_assets**2) + roa:debt_to_assets"),
    ],
)
def test_the_logits_agree_with_statsmodels(name, terms):
    panel = make_panel(20_000).astype({"outcome": float})
    examples = examples_of(panel)
    (ours,) = CLASSIFIERS[name].fits(examples, [{}], CLASSIFYING)
    reference = sm.formula.logit(f"outcome ~ roa + debt_to_assets + sector {terms}", panel)
    expected = reference.fit(disp=False).predict()
    np.testing.assert_allclose(expit(ours.log_odds(examples.matrix)), expected, atol=2e-3)


def test_the_forest_is_as_near_the_truth_as_scikit_learns(panel):
    examples, others = examples_of(panel), make_panel(seed=1)
    new, truth = examples.features.matrix(others), true_pd(others)
    (ours,) = CLASSIFIERS["random_forest"].fits(examples, [{"min_node_size": 15}], CLASSIFYING)
    reference = RandomForestClassifier(200, min_samples_leaf=15, random_state=0)
    votes = reference.fit(examples.matrix, examples.outcome).predict_proba(new)[:, 1]
    assert np.abs(expit(ours.log_odds(new)) - truth).mean() < 1.05 * np.abs(votes - truth).mean()


def test_the_papers_search_has_table_4s_grids_and_ours_spans_them():
    full = Purpose(is_classification=True, is_exhaustive=True, seed=1)
    sizes = {"lasso": 1015, "ridge": 1213, "random_forest": 3, "xgboost": 72}
    for name, size in sizes.items():
        paper, ours = (pd.DataFrame(CLASSIFIERS[name].candidates(p)) for p in (full, CLASSIFYING))
        assert len(paper.drop_duplicates()) == size
        np.testing.assert_allclose(ours.agg(["min", "max"]), paper.agg(["min", "max"]), atol=1e-5)


def test_the_quick_search_comes_close_to_the_full_one(panel):
    def best(search):
        settings = Settings(search=search, pd_models=("lasso",))
        (trials,) = classify(panel, catalogue_of(panel), settings)["trials"].to_pylist()
        return pd.DataFrame(trials)

    quick, full = best("quick"), best("paper")
    assert len(full) == 1015 and (full["folds"] == 5).all()
    assert quick.query("is_chosen")["score"].item() > full["score"].max() - 0.03


@pytest.mark.parametrize("is_exhaustive", [False, True])
def test_smote_evens_the_outcomes_and_keeps_categories_whole(panel, is_exhaustive):
    examples = examples_of(panel.assign(late=1.0 * (panel.index % 7 == 0)))
    more = balanced(examples, Purpose(True, is_exhaustive, seed=1), most_rows=10_000)
    assert more.outcome.mean() == 0.5
    np.testing.assert_array_equal(more.matrix[: len(panel)], examples.matrix)
    new, defaults = more.matrix[len(panel) :], examples.matrix[examples.outcome == 1]
    assert set(new[:, 2:].ravel()) == {0, 1} and (new[:, 3:].sum(axis=1) == 1).all()
    np.testing.assert_allclose(new[:, :2].mean(axis=0), defaults[:, :2].mean(axis=0), atol=0.1)


def test_nothing_is_learned_from_the_test_sample_the_row_order_or_the_threads(panel):
    changed = panel.copy()
    is_test = changed["sample"] == "out_of_time"
    changed.loc[is_test, "outcome"] = ~changed.loc[is_test, "outcome"]
    changed = changed.sample(frac=1, random_state=0)
    runs = [(panel, SETTINGS), (changed, Settings(threads=3))]
    first, second = (train_classifiers(rows, catalogue_of(panel), s) for rows, s in runs)
    assert first.equals(second) and first["fitted_model"].null_count == 0

    def fitted(rows, settings):
        table = classify(rows, catalogue_of(panel), settings).to_pylist()
        return [row | {"scores": [each["score"] for each in row["scores"]]} for row in table]

    assert fitted(*runs[0]) == fitted(*runs[1])


def test_shuffled_outcomes_show_no_skill(panel):
    panel["outcome"] = np.random.default_rng(1).permutation(panel["outcome"])
    outcome = training_rows(panel)["outcome"]
    for name, trained in train_all(panel).items():
        auc = roc_auc_score(outcome, trained.held_out_log_odds)
        assert auc == pytest.approx(0.5, abs=0.05), name


def test_awkward_features_still_give_every_firm_a_pd(panel):
    awkward = panel.assign(
        constant=1.0,
        absent=np.nan,
        separating=1.0 * panel["outcome"],
        twin=panel["debt_to_assets"],
        roa=panel["roa"].where(panel.index % 2 == 0) * 1e60,
    )
    strange = awkward.assign(sector="unseen", debt_to_assets=np.nan, twin=np.inf)
    for name, trained in train_all(awkward).items():
        probability = trained.model.predict(strange)
        assert ((probability > 0) & (probability < 1)).all(), name
        assert roc_auc_score(panel["outcome"], probability) > 0.99, name
        assert trained.model.is_imputed(awkward.assign(sector="unseen")).all()


def test_an_absence_that_predicts_default_is_used(panel):
    is_absent = np.random.default_rng(2).random(len(panel)) < np.where(panel["outcome"], 0.95, 0.4)
    hidden = panel.drop(columns="debt_to_assets").assign(roa=np.where(is_absent, np.nan, 1.0))
    for name, trained in train_all(hidden).items():
        rate = trained.model.predict(hidden)[is_absent].mean()
        assert rate == pytest.approx(panel["outcome"][is_absent].mean(), abs=0.02), name


@pytest.mark.parametrize(("missing_rows", "is_learned"), [(0, False), (3, False), (600, True)])
def test_what_a_missing_value_means_is_learned_only_from_enough_rows(
    panel, missing_rows, is_learned
):
    panel.loc[panel.index < missing_rows, "roa"] = np.nan
    features = Features.learn(panel, ["roa"], winsor_share=0)
    assert features.flagged == ["roa"] * is_learned
    assert features.is_imputed(panel.iloc[[-1]].assign(roa=np.nan)).item() != is_learned


def test_too_few_defaults_give_a_reason_and_no_model(panel):
    panel["outcome"] = panel.index >= len(panel) - 30
    for fit in (train_classifiers, classify):
        problems = fit(panel, catalogue_of(panel), SETTINGS).to_pandas()["problem"]
        assert len(problems) == 7 and problems.str.contains("20 firms .* has 3 and").all()


def test_no_usable_feature_gives_a_flat_pd(panel):
    bare = panel.drop(columns=["roa", "debt_to_assets"]).assign(sector="a")
    for trained in train_all(bare).values():
        rate = training_rows(panel)["outcome"].mean()
        np.testing.assert_allclose(trained.model.predict(bare), rate, atol=0.005)


def test_the_polish_firms_with_their_extreme_missing_and_repeated_values():
    firms = pd.DataFrame(arff.loadarff(real_data("polish") / "5year.arff")[0])
    outcome = firms.pop("class") == b"1"
    # Twenty ratios keep the interactions quick, and include those that are most often missing.
    panel = firms.iloc[:, 19:39].assign(
        firm_id=firms.index.astype(str), fiscal_year=0, sector="a", outcome=outcome
    )
    is_test = panel.index % 4 == 0
    panel["sample"] = np.where(is_test, "test", "cross_validation")
    for name, trained in train_all(panel).items():
        probability = trained.model.predict(panel[is_test])
        assert roc_auc_score(outcome[is_test], probability) > 0.85, name
        assert probability.mean() == pytest.approx(outcome[is_test].mean(), rel=0.2), name


def test_a_firm_is_never_on_both_sides_of_a_fold(panel):
    folds = pd.Series(assign_folds(panel, seed=1))
    assert folds.groupby(panel["firm_id"]).nunique().max() == 1
    assert folds.value_counts().tolist() == [600] * 5
    assert (folds != assign_folds(panel, seed=2)).any()


def test_f2_matches_table_5():
    scores = f2_score(np.array([0.298, 0.337]), np.array([0.694, 0.641]))
    assert scores.round(3).tolist() == [0.548, 0.543]


@given(st.lists(st.tuples(st.integers(1, 9), st.booleans()), min_size=1, max_size=40))
def test_no_other_threshold_has_a_higher_f2(rows):
    grade, outcome = np.array([*rows, (5, True)], dtype=float).T
    probability = grade / 10
    best = max(fbeta_score(outcome, probability >= cut, beta=2) for cut in set(probability))
    chosen = best_f2_threshold(probability, outcome)
    assert fbeta_score(outcome, probability >= chosen, beta=2) == pytest.approx(best)
