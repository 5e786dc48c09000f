"""The quicker forms of what a library also computes, each against that library."""

import sys
from contextlib import nullcontext

import numpy as np
import pytest
import xgboost
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize
from scipy.special import expit, log_expit
from sklearn.metrics import fbeta_score, roc_auc_score

from firmstress.annual_pd import monotone
from firmstress.estimators import features, links, shallow
from firmstress.estimators.features import Scaling
from firmstress.estimators.links import logistic, softplus
from firmstress.estimators.metrics import auc, best_f2_threshold, sorted_auc
from firmstress.estimators.order_statistics import at_places
from firmstress.estimators.shallow import ShallowTrees
from firmstress.estimators.splines import Spline
from firmstress.estimators.trees import TRY_LOADING, BoostedTrees
from firmstress.term_structure.scorer import _chance_of_event

RANDOM = np.random.default_rng(0)
# Rounded, so that many values lie exactly on a cut or a knot.
MATRIX = RANDOM.normal(size=(1003, 4)).round(1)
OUTCOME = 1.0 * (MATRIX[:, 0] * MATRIX[:, 1] + RANDOM.normal(size=1003) > 1)


def boosted(**settings):
    fixed = {"objective": "binary:logistic", "nthread": 1}
    return xgboost.train(fixed | settings, xgboost.DMatrix(MATRIX, OUTCOME, nthread=1), 20)


@pytest.mark.parametrize(("depth", "gamma"), [(1, 0), (2, 0), (3, 0), (3, 5), (3, 1e9)])
def test_shallow_trees_give_the_log_odds_of_xgboost(depth, gamma, monkeypatch):
    monkeypatch.setattr(shallow, "_BLOCK_ROWS", 501)
    booster = boosted(max_depth=depth, gamma=gamma)
    ours = ShallowTrees.of(booster.save_raw("json").decode()).log_odds(MATRIX)
    expected = booster.inplace_predict(MATRIX, predict_type="margin")
    np.testing.assert_allclose(ours, expected, atol=1e-6)


@pytest.mark.parametrize(("depth", "gamma"), [(1, 0), (2, 0), (3, 0), (3, 5), (3, 1e9)])
@pytest.mark.parametrize("column", [0, 3])
def test_shallow_trees_give_those_of_xgboost_for_each_value_of_a_column(
    depth, gamma, column, monkeypatch
):
    monkeypatch.setattr(shallow, "_BLOCK_ROWS", 501)
    booster, values = boosted(max_depth=depth, gamma=gamma), np.arange(-25, 25) / 10
    trees = ShallowTrees.of(booster.save_raw("json").decode())
    for value, ours in zip(values, trees.log_odds_with(MATRIX, column, values), strict=True):
        changed = np.where(np.arange(4) == column, value, MATRIX)
        expected = booster.inplace_predict(changed, predict_type="margin")
        np.testing.assert_allclose(ours, expected, atol=2e-6)


@pytest.mark.parametrize("depth", [3, 4])
def test_saved_trees_need_xgboost_only_if_they_are_deep(depth, monkeypatch):
    fitted = BoostedTrees(booster=boosted(max_depth=depth))
    text, expected = fitted.model_dump_json(), fitted.log_odds(MATRIX)
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "xgboost", None)
        saved = BoostedTrees.model_validate_json(text)
        assert saved.model_dump_json() == text
        with pytest.raises(ImportError) if depth > 3 else nullcontext():
            saved.log_odds(MATRIX)
    np.testing.assert_allclose(saved.log_odds(MATRIX), expected, atol=1e-6)


def test_trees_that_xgboost_cannot_load_are_refused_when_it_is_tried():
    with pytest.raises(ValidationError, match="booster"):
        BoostedTrees.model_validate({"booster": '{"learner": 1}'}, context=TRY_LOADING)


def test_deeper_trees_are_left_to_xgboost():
    assert ShallowTrees.of(boosted(max_depth=4).save_raw("json").decode()) is None


@pytest.mark.parametrize("training", [MATRIX[:, 0], OUTCOME, 0 * OUTCOME])
@pytest.mark.parametrize("winsor_share", [None, 0.05])
def test_a_scaling_interpolates_as_numpy_does(training, winsor_share, monkeypatch):
    monkeypatch.setattr(features, "_CHUNK_ROWS", 300)
    scaling = Scaling.learn(training, OUTCOME, winsor_share)
    values = np.r_[MATRIX[:, 1], scaling.knots, np.inf, -np.inf]
    expected = [*np.interp(values, scaling.knots, scaling.scores), 0]
    np.testing.assert_allclose(scaling.apply(np.r_[values, np.nan]), expected, atol=1e-14)


@given(st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=60), st.data())
def test_the_value_at_a_place_is_that_of_the_sorted_list(values, data):
    places = data.draw(st.lists(st.integers(0, len(values) - 1), min_size=1, max_size=5))
    found = at_places(np.array(values), np.array(places, float))
    assert found.tolist() == [sorted(values)[at] for at in places]


@pytest.mark.parametrize(
    "values", [MATRIX[:, 0], OUTCOME, RANDOM.standard_cauchy(50_000), 1e6 + RANDOM.random(999)]
)
def test_places_between_values_give_numpys_quantiles(values):
    shares = np.linspace(0, 1, 24)
    found = at_places(values, shares * (len(values) - 1))
    np.testing.assert_allclose(found, np.quantile(values, shares), rtol=1e-12, atol=1e-12)


def test_the_auc_and_the_best_cut_are_scikit_learns():
    score = (MATRIX[:, 0] * MATRIX[:, 1]).round()
    assert auc(score, OUTCOME) == pytest.approx(roc_auc_score(OUTCOME, score), abs=1e-14)
    best = max(np.unique(score), key=lambda cut: fbeta_score(OUTCOME, score >= cut, beta=2))
    assert best_f2_threshold(score, OUTCOME) == best


def test_the_aucs_error_is_delongs_and_a_tie_counts_as_half():
    score = MATRIX[:, 0].round()
    bad, good = np.sort(score[OUTCOME == 1]), np.sort(score[OUTCOME == 0])
    wins = (np.sign(bad[:, np.newaxis] - good) + 1) / 2
    variance = sum(side.var(ddof=1) / len(side) for side in (wins.mean(0), wins.mean(1)))
    assert sorted_auc(bad, good) == pytest.approx((wins.mean(), variance**0.5))
    assert sorted_auc(np.array([0.5, 0.9]), np.array([0.1, 0.5]))[0] == 0.875
    assert np.isnan([*sorted_auc(bad[:0], good), sorted_auc(bad[:1], good)[1]]).all()


def test_the_logistic_and_softplus_are_scipys_and_numpys():
    values = np.r_[MATRIX[:, 0] * 20, -1e4, 1e4]
    np.testing.assert_allclose(logistic(values), expit(values), rtol=1e-14, atol=1e-300)
    np.testing.assert_allclose(softplus(values), np.logaddexp(0, values), rtol=1e-14)


@pytest.mark.parametrize("power", [1, 9])
def test_a_spline_is_scipys_however_uneven_its_knots(power):
    column = RANDOM.random(1000) ** power
    spline, values = Spline.learn(column, 10), np.r_[column, -1, 2]
    curve = CubicSpline(spline.knots, spline.values, bc_type="natural")
    expected = curve(values.clip(column.min(), column.max())).T
    np.testing.assert_allclose(spline.basis(values), expected, atol=1e-13 * abs(expected).max())


def test_the_logits_log_likelihood_is_scipys_far_into_both_tails():
    predictor = np.linspace(-600, 600, 4801)
    for events in (0.0, 1.0):
        found = links.logit(predictor, np.full(1, events), np.full(1, 1 - events))[0]
        expected = log_expit(predictor if events else -predictor)
        np.testing.assert_allclose(found, expected, rtol=1e-13, atol=1e-12)


def test_the_chance_of_an_event_is_exact_to_single_precision():
    intensity = np.geomspace(1e-20, 21, 6000, dtype=np.float32).reshape(3, -1)
    _chance_of_event(intensity, found := np.empty_like(intensity))
    np.testing.assert_allclose(found, -np.expm1(-intensity.astype(float)), rtol=2e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_kinked_logit_is_the_best_fit_among_those_with_its_signs(seed, monkeypatch):
    monkeypatch.setattr(monotone, "_WARM_UP_DEFAULTS", 50)
    rng = np.random.default_rng(seed)
    matrix = rng.normal(size=(8000, 3))
    outcome = 1.0 * (rng.random(8000) < expit(np.abs(matrix[:, 0]) - matrix[:, 1] - 2))
    signs = np.array([0, 1, -1, 0, 1, -1])
    below = np.minimum(matrix[:, :2], 0)
    design = np.column_stack([np.ones(8000), matrix[:, :2] - below, matrix[:, 2], below])

    def loss(found):
        score = design @ found
        return np.logaddexp(0, score).sum() - outcome @ score + 2.5 * found[1:] @ found[1:]

    bounds = [{1: (0, None), 0: (None, None), -1: (None, 0)}[sign] for sign in signs]
    expected = minimize(loss, np.zeros(6), bounds=bounds, tol=1e-13).x
    found = monotone._fit_kinked(matrix, outcome, signs, 2)
    assert found[4] == 0
    np.testing.assert_allclose(found, expected, atol=3e-3)
