"""Frozen intensities score as they did when they were saved, whatever data comes later."""

import json

import duckdb
import numpy as np
import pandas as pd
import pytest

from firmstress.term_structure import scoring
from firmstress.term_structure.fitting import gather_intensities
from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import records
from firmstress.warehouse.saved_files import FROZEN_SCHEMA
from firmstress.warehouse.settings import Settings
from intensities import filing_economy
from registries import frozen_rows


def economy(seed):
    panel = filing_economy(seed)[0]
    absent = dict.fromkeys(BASES["market"].directions.keys() - set(panel), np.nan)
    return panel.assign(is_labelled=True, steps_before_test=2015 - panel["period"], **absent)


def gather(panel, part=None, is_synthetic=True):
    frozen = duckdb.from_arrow(records(frozen_rows(part) if part else [], FROZEN_SCHEMA))
    rows = gather_intensities(duckdb.from_df(panel), frozen, is_synthetic, Settings())
    return {row["basis"]: row for row in rows.to_pylist()}


def score(panel, fits):
    return scoring.score_firms(
        duckdb.from_df(panel), {"accounts": fits["accounts"]["fit"]}
    ).read_all()


@pytest.fixture(scope="module")
def panel():
    return economy(0)


@pytest.fixture(scope="module")
def fresh(panel):
    return gather(panel)


@pytest.fixture(scope="module")
def part(fresh):
    (text,) = (row["saved_part"] for row in fresh.values() if row["saved_part"])
    return text


def test_a_build_saves_both_bases(demo):
    saved = json.loads((demo.out / "models/parts/intensities.json").read_text())
    assert set(saved["content"]["bases"]) == {"market", "accounts"}


def test_frozen_scores_equal_fresh_ones_and_other_data_does_not_move_them(panel, fresh, part):
    assert not fresh["accounts"]["is_frozen"] and gather(economy(1)) != fresh
    for rows in (panel, economy(1), panel[panel["is_start"]]):
        frozen = gather(rows, part)
        assert frozen["accounts"]["is_frozen"] and frozen["accounts"]["absent_factors"] == []
        assert frozen["accounts"]["coefficients"] == fresh["accounts"]["coefficients"]
        assert score(panel, frozen).equals(score(panel, fresh))


def test_scores_in_small_batches_are_the_models_own(panel, fresh, monkeypatch):
    monkeypatch.setattr(scoring, "_BATCH_ROWS", 1000)
    model = IntensityModel.model_validate_json(fresh["accounts"]["model"])
    scores = score(panel, fresh).to_pandas()
    np.testing.assert_allclose(scores["pd"], model.curves(panel, np.array([12]))[0][:, 0])
    assert scores["curve"].map(len).tolist() == (60 * panel["is_start"]).tolist()
    is_tested = scores["out_of_time"].map(len) > 0
    assert set(scores.loc[is_tested, "period"]) == {2015, 2016, 2017, 2018}


def test_a_factor_that_no_firm_has_is_named(panel, part):
    frozen = gather(panel.assign(market_cover=np.nan), part)
    assert frozen["accounts"]["absent_factors"] == ["market_cover"]


def test_a_basis_that_was_not_saved_is_fitted(panel, part):
    listed = panel.assign(basis="market", distance_to_default=panel["market_cover"])
    fits = gather(pd.concat([panel, listed]), part)
    assert fits["accounts"]["is_frozen"] and not fits["market"]["is_frozen"]
    assert fits["market"]["problem"] is None


def test_synthetic_intensities_are_refused_for_real_firms(panel, part):
    with pytest.raises(UserError, match=r"intensities\.json .* fitted on synthetic data"):
        gather(panel, part, is_synthetic=False)
