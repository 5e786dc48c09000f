"""The quicker forms of what a library also computes, each against that library."""

import numpy as np
import pytest
import xgboost
from sklearn.metrics import fbeta_score, roc_auc_score

from firmstress.estimators import features, shallow
from firmstress.estimators.features import Scaling
from firmstress.estimators.metrics import auc, best_f2_threshold
from firmstress.estimators.shallow import ShallowTrees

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
    ours = ShallowTrees.of(booster.save_raw("json")).log_odds(MATRIX)
    expected = booster.inplace_predict(MATRIX, predict_type="margin")
    np.testing.assert_allclose(ours, expected, atol=1e-6)


def test_deeper_trees_are_left_to_xgboost():
    assert ShallowTrees.of(boosted(max_depth=4).save_raw("json")) is None


@pytest.mark.parametrize("training", [MATRIX[:, 0], OUTCOME, 0 * OUTCOME])
@pytest.mark.parametrize("winsor_share", [None, 0.05])
def test_a_scaling_interpolates_as_numpy_does(training, winsor_share, monkeypatch):
    monkeypatch.setattr(features, "_CHUNK_ROWS", 300)
    scaling = Scaling.learn(training, OUTCOME, winsor_share)
    values = np.r_[MATRIX[:, 1], scaling.knots, np.inf, -np.inf]
    expected = [*np.interp(values, scaling.knots, scaling.scores), 0]
    np.testing.assert_allclose(scaling.apply(np.r_[values, np.nan]), expected, atol=1e-14)


def test_the_auc_and_the_best_cut_are_scikit_learns():
    score = (MATRIX[:, 0] * MATRIX[:, 1]).round()
    assert auc(score, OUTCOME) == pytest.approx(roc_auc_score(OUTCOME, score), abs=1e-14)
    best = max(np.unique(score), key=lambda cut: fbeta_score(OUTCOME, score >= cut, beta=2))
    assert best_f2_threshold(score, OUTCOME) == best
