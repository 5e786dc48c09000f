"""Frozen monthly models score as they did when they were saved, whatever data comes later."""

import json

import pandas as pd
import pytest

from firmstress.warehouse.errors import UserError
from registries import monthly_pds_of, registry

THEN, LATER = "2008-04-30", "2009-06-30"
KEYS = ["firm_id", "month", "model"]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("monthly")


@pytest.fixture(scope="module")
def fresh(demo, out):
    return monthly_pds_of(registry(demo, out, THEN))


@pytest.fixture(scope="module")
def part(fresh):
    return fresh["monthly_pd_saved"]["saved_part"].item()


def coverage(warehouse, capability="monthly_pds"):
    return warehouse["coverage_of_monthly_pd"].set_index("capability").loc[capability]


def test_a_build_saves_its_monthly_models(demo):
    saved = json.loads((demo.out / "models/parts/monthly_pd.json").read_text())["content"]
    assert [fit["model"] for fit in saved["fits"]] == ["model_1", "model_2", "model_3", "registry"]
    assert saved["quoted_model"] == "registry"


def test_frozen_results_equal_fresh_ones_on_the_same_data_whatever_the_seed(demo, out, fresh, part):
    frozen = monthly_pds_of(registry(demo, out, THEN, saved_part=part, seed=2))
    for name in ("monthly_pds", "monthly_coefficients", "monthly_model_tests"):
        pd.testing.assert_frame_equal(frozen[name], fresh[name], rtol=1e-12, atol=0)
    assert "frozen models, fitted in 2008-04" in coverage(frozen)["reason"]
    assert "frozen" not in coverage(fresh)["reason"]


def test_new_data_moves_no_frozen_pd_and_not_the_choice_of_model(demo, out, fresh, part):
    chosen = part.replace('"quoted_model": "registry"', '"quoted_model": "model_1"')
    frozen = monthly_pds_of(registry(demo, out, LATER, saved_part=chosen))
    before, after = (each["monthly_pds"].set_index(KEYS) for each in (fresh, frozen))
    columns = ["pd", "adjusted_pd", "leverage", "has_imputed_ratios"]
    assert len(after) > 1.2 * len(before) and after["pd"].notna().all()
    pd.testing.assert_frame_equal(
        after.loc[before.index, columns], before[columns], rtol=1e-12, atol=0
    )
    for name in ("monthly_pds", "monthly_model_performance"):
        assert set(frozen[name].query("is_quoted")["model"]) == {"model_1"}


def test_a_registry_with_no_outcomes_is_scored_and_told_what_it_lacks(demo, out, fresh, part):
    warehouse = registry(demo, out, THEN, first="2008-02-01", saved_part=part)
    warehouse.session.execute("update core_firm_years set retained_earnings = null")
    short = monthly_pds_of(warehouse)
    pds = short["monthly_pds"]
    assert len(pds) == len(fresh["monthly_pds"].merge(pds[["month"]].drop_duplicates()))
    assert set(pds.query("is_quoted")["model"]) == {"registry"} and pds["has_imputed_ratios"].all()
    status, reason = coverage(short)[["status", "reason"]]
    assert (
        status == "partial" and "No borrower has retained_cover," in reason and "has 3," in reason
    )
    assert "judge the frozen" in coverage(short, "monthly_validation")["reason"]


def thaw(warehouse):
    return warehouse.run("monthly_pd_marks monthly_pd_statements monthly_pd_frozen")


@pytest.mark.parametrize(
    "setting", [{"monthly_link": "logit"}, {"monthly_split": "row"}, {"monthly_outlier_share": 0}]
)
def test_a_setting_that_the_models_were_not_fitted_with_is_refused(demo, out, part, setting):
    warehouse = registry(demo, out, THEN, first=THEN, saved_part=part, **setting)
    with pytest.raises(UserError, match=rf"monthly_pd\.json .* Set {next(iter(setting))} to "):
        thaw(warehouse)


def test_synthetic_models_are_refused_for_real_loans_and_idle_without_loans(demo, out, part):
    warehouse = registry(demo, out, THEN, first=THEN, saved_part=part)
    with pytest.raises(UserError, match="fitted on synthetic data"):
        thaw(warehouse.fill("run_origin", [{"is_synthetic": False}]))
    assert thaw(warehouse.fill("core_loans"))["monthly_pd_frozen"].empty


def test_coefficients_that_do_not_match_their_terms_are_refused(demo, out, part):
    damaged = part.replace('"terms": ["activity", ', '"terms": [', 1)
    with pytest.raises(UserError, match="is damaged at"):
        thaw(registry(demo, out, THEN, first=THEN, saved_part=damaged))
