import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from sklearn.metrics import fbeta_score, roc_auc_score

from firmstress.default_risk.classifiers import CLASSIFIERS, Logit
from firmstress.default_risk.features import Features, Scaling
from firmstress.default_risk.model import Calibration, PdModel
from firmstress.default_risk.scoring import score_stressed
from firmstress.default_risk.training import (
    best_f2_threshold,
    calibrate,
    f2_score,
    firm_folds,
    train,
    train_models,
)
from firmstress.settings import Settings

SETTINGS = Settings()


@pytest.fixture
def panel():
    rng = np.random.default_rng(0)
    rows = 6000
    panel = pd.DataFrame(
        {
            "firm_id": (np.arange(rows) // 10).astype(str),
            "fiscal_year": np.arange(rows) % 10,
            "sector": rng.choice(["a", "b"], rows),
            "roa": rng.normal(size=rows),
            "debt_to_assets": rng.normal(size=rows),
        }
    )
    panel["sample"] = np.where(panel["fiscal_year"] < 8, "cross_validation", "out_of_time")
    odds = -2 - panel["roa"] + 0.5 * panel["debt_to_assets"] + 0.4 * (panel["sector"] == "b")
    return panel.assign(outcome=rng.random(rows) < expit(odds))


def test_the_logit_agrees_with_statsmodels(panel):
    ours = Logit.fit(panel, Settings(winsor_share=0))
    design = panel[["roa", "debt_to_assets"]].assign(b=1.0 * (panel["sector"] == "b"), constant=1)
    reference = sm.Logit(panel["outcome"], design).fit(disp=False)
    np.testing.assert_allclose(expit(ours.log_odds(panel)), reference.predict(design), atol=1e-3)


def test_trees_become_champion_when_risk_is_not_linear(panel):
    assert train_models(panel, SETTINGS)["is_champion"].to_pylist() == [True, False]
    chance = expit(-3 + 2 * panel["roa"].abs())
    u_shaped = panel.assign(outcome=np.random.default_rng(1).random(len(panel)) < chance)
    assert train_models(u_shaped, SETTINGS)["is_champion"].to_pylist() == [False, True]


def test_nothing_is_learned_from_the_test_years_or_the_order_of_rows(panel):
    changed = panel.copy()
    is_test = changed["sample"] == "out_of_time"
    changed.loc[is_test, "outcome"] = True
    changed.loc[is_test, "roa"] *= 100
    changed = changed.sample(frac=1, random_state=0)
    assert train_models(changed, SETTINGS).equals(train_models(panel, SETTINGS))


@pytest.mark.parametrize("name", CLASSIFIERS)
class TestEveryClassifier:
    def test_scores_are_identical_after_a_trip_through_json(self, name, panel):
        model = train(name, panel, SETTINGS).model
        reloaded = PdModel.model_validate_json(model.model_dump_json())
        np.testing.assert_array_equal(reloaded.predict(panel), model.predict(panel))

    def test_shuffled_outcomes_show_no_skill_on_held_out_firms(self, name, panel):
        panel["outcome"] = np.random.default_rng(1).permutation(panel["outcome"])
        held_out = train(name, panel, SETTINGS).held_out_pd
        assert roc_auc_score(panel["outcome"], held_out) == pytest.approx(0.5, abs=0.04)

    def test_awkward_features_still_give_every_firm_a_pd(self, name, panel):
        awkward = panel.assign(
            constant=1.0,
            absent=np.nan,
            separating=1.0 * panel["outcome"],
            roa=panel["roa"].where(panel.index % 2 == 0) * 1e60,
        )
        model = train(name, awkward, SETTINGS).model
        probability = model.predict(awkward.assign(sector="unseen", debt_to_assets=np.nan))
        assert ((probability > 0) & (probability < 1)).all()
        assert roc_auc_score(panel["outcome"], probability) > 0.99


@pytest.mark.parametrize(("missing_rows", "is_learned"), [(0, False), (3, False), (600, True)])
def test_what_a_missing_value_means_is_learned_only_from_enough_rows(
    panel, missing_rows, is_learned
):
    panel.loc[panel.index < missing_rows, "roa"] = np.nan
    features = Features.learn(panel, winsor_share=0)
    row = panel.iloc[[-1]].assign(roa=np.nan)
    assert np.isnan(features.raw(row)[0, 0]) == is_learned
    assert features.is_imputed(row).item() != is_learned


def test_too_few_defaults_give_a_reason_and_no_model(panel):
    panel["outcome"] = panel.index < 30
    models = train_models(panel, SETTINGS).to_pandas()
    assert models["problem"].str.contains("20 firms with a default .* has 3 and 597").all()
    assert models["fitted_model"].isna().all() and not models["is_champion"].any()


def test_no_usable_feature_gives_a_flat_pd(panel):
    bare = panel.drop(columns=["roa", "debt_to_assets"]).assign(sector="a")
    for name in CLASSIFIERS:
        probability = train(name, bare, SETTINGS).model.predict(bare)
        np.testing.assert_allclose(probability, panel["outcome"].mean(), atol=0.005)


def test_a_firm_is_never_on_both_sides_of_a_fold(panel):
    folds = pd.Series(firm_folds(panel, seed=1))
    assert folds.groupby(panel["firm_id"]).nunique().max() == 1
    assert folds.value_counts().tolist() == [1200] * 5
    assert (folds != firm_folds(panel, seed=2)).any()


def test_calibration_undoes_a_known_distortion():
    rng = np.random.default_rng(0)
    true_odds = rng.normal(-2, 1, 100_000)
    outcome = 1.0 * (rng.random(len(true_odds)) < expit(true_odds))
    fitted = calibrate(2 * true_odds + 3, outcome)
    assert (fitted.slope, fitted.intercept) == pytest.approx((0.5, -1.5), abs=0.02)
    assert calibrate(-true_odds, outcome).slope == 0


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


def test_an_unknown_default_state_is_weighted_by_last_years_pd():
    # A PD of 10% after a clean year and 50% after a default: a two-state Markov chain.
    features = Features({"is_in_default": Scaling(0, 1, 0, 1, flags_missing=False)}, [])
    model = PdModel(
        classifier=Logit(features, intercept=-np.log(9), coefficients=[np.log(9)]),
        calibration=Calibration(intercept=0, slope=1),
        threshold=0.5,
    )
    rows = pd.DataFrame(
        {
            "scenario": "s",
            "firm_id": ["clean", "late", "late", "clean", "clean", "late"],
            "horizon": [0, 0, 1, 1, 2, 2],
            "is_in_default": [0, 1, *[np.nan] * 4],
        }
    )
    scored = score_stressed(rows, model, SETTINGS).to_pandas().groupby("firm_id")["pd"].agg(list)
    assert scored["clean"] == pytest.approx([0.1, 0.14, 0.156])
    assert scored["late"] == pytest.approx([0.5, 0.3, 0.22])
