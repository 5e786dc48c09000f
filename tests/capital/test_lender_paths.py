"""Properties of the stages and the capital path, on invented books."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from lending import Warehouse, stressed


def book(demo, lenders=(), **columns):
    loans = {"as_of": "2024-12-31", "lender_id": "x", "days_past_due": 0, "exposure": 100.0}
    rows = pd.DataFrame(loans | columns)
    rows["loan_id"] = rows.index.astype(str)
    return Warehouse(demo).fill("input_loans", rows).fill("stg_lenders", lenders)


@pytest.mark.parametrize("seed", range(4))
def test_any_book_adds_up(demo, seed):
    rng = np.random.default_rng(seed)
    firms, count = list("abcdefghijkl"), 40
    warehouse = book(
        demo,
        {"lender_id": ["x", "y"], "capital": [1, 1e4], "provisions": [0, 1e3]},
        firm_id=rng.choice([*firms, "unscored"], count),
        lender_id=rng.choice(["x", "y", "unlisted"], count),
        exposure=rng.lognormal(3, 1, count) * (rng.random(count) < 0.9),
        undrawn=rng.choice([0, 5, np.nan], count),
        lgd=rng.choice([0, 1, 0.3, np.nan], count),
        collateral=rng.choice([0, 10, 1e6, np.nan], count),
        days_past_due=rng.choice([0, 40, 200], count, p=[0.9, 0.05, 0.05]),
        originated_on=rng.choice(["2010-01-31", "2024-03-31", "2030-01-31"], count),
        maturity_months=rng.choice([0, 18, 100, 2000], count),
    )
    today = {(firm, year): expit(rng.normal(-4, 3)) for firm in firms for year in (2023, 2024)}
    draws = {
        (scenario, horizon, firm): expit(rng.normal(-4, 4, 5))
        for scenario, years in (("baseline", 2), ("adverse", 4))
        for horizon in range(1, years + 1)
        for firm in firms[1:]
    }
    late = {"current_after_sound": 0.8, "late_after_sound": 0.1, "arrears_effect": 1}
    stressed(warehouse, today, draws, **late)
    loans, paths = warehouse["loan_losses"], warehouse["lender_paths"]

    assert loans.drop(columns=["share_of_capital", "is_large_exposure"]).notna().all(axis=None)
    assert (loans["stage_2_share"] + loans["stage_3_share"]).between(0, 1 + 1e-12).all()
    assert (loans["expected_credit_loss"] <= loans["exposure_at_default"] * (1 + 1e-12)).all()
    assert (loans["lifetime_pd"] >= loans["pd"] - 1e-12).all()
    each = loans.groupby(["scenario", "lender_id", "firm_id"])
    np.testing.assert_allclose(
        loans["impairment"], each["expected_credit_loss"].diff().fillna(0), atol=1e-9
    )
    assert (each["stage_3_share"].diff().dropna() >= 0).all()

    weak, strong, unlisted, system = (
        paths[paths["lender_id"] == name].reset_index() for name in ("x", "y", "unlisted", "all")
    )
    assert (weak["shortfall"] > 0).all() and (strong["shortfall"] == 0).all()
    assert unlisted["shortfall"].isna().all() and system["capital"].isna().all()
    np.testing.assert_allclose(system["shortfall"], weak["shortfall"])
    np.testing.assert_allclose(
        weak.filter(like="ratio_change").sum(axis=1),
        weak["capital_ratio"] - weak["capital_ratio"][0],
        atol=1e-12,
    )


def test_stage_2_grows_with_the_draws_and_needs_the_floor(demo):
    draws = {
        ("adverse", 1, "one_bad_draw"): [0.01, 0.01, 0.01, 0.5],
        ("adverse", 1, "just_under"): [0.029] * 4,
        ("adverse", 1, "still_safe"): [0.002, 0.002, 0.002, 0.004],
    }
    today = {(firm, 2024): 1e-4 if firm == "still_safe" else 0.01 for *_, firm in draws}
    rows = stressed(book(demo, firm_id=[f for f, _ in today]), today, draws)["loan_losses"]
    shares = rows.query("horizon == 1").set_index("firm_id")["stage_2_share"].to_dict()
    assert shares == pytest.approx(
        {"one_bad_draw": 0.99 / 4, "just_under": 0, "still_safe": 0.9999 / 4}
    )


def test_a_loan_is_staged_against_the_pd_of_the_accounts_before_it_was_made(demo):
    made = ["2021-06-30", "2022-06-30", "2019-06-30"]
    warehouse = book(demo, firm_id=["a"] * 3, lender_id=list("xyz"), originated_on=made)
    today = {("a", 2020): 0.01, ("a", 2021): 0.03, ("a", 2024): 0.04}
    rows = stressed(warehouse, today, {})["loan_losses"]
    assert set(rows["scenario"]) == {"observed"} and list(rows["stage_2_share"]) == [1, 0, 0]
    assert list(rows["is_origination_pd_assumed"]) == [False, False, True]


def test_after_the_scenario_the_pd_returns_to_the_scaled_term_structure(demo):
    warehouse = book(demo, firm_id=["a"], originated_on="2024-12-31", maturity_months=48)
    survival = np.cumprod(1 - np.array([0.01, 0.02, 0.03]))
    curve = {"firm_id": "a", "horizon_months": [12, 24, 36], "survival": survival}
    warehouse.fill("pd_term_structure", curve | {"cumulative_pd": 1 - survival})
    rows = stressed(warehouse, {("a", 2024): 0.05}, {("adverse", 1, "a"): [0.3]})["loan_losses"]
    usual = logit([0.02, 0.03, 0.03, 0.03]) + logit(0.05) - logit(0.01)
    pds = expit(usual + (logit(0.3) - usual[0]) * 0.5 ** np.arange(4))
    assert rows["lifetime_pd"][1] == pytest.approx(1 - np.prod(1 - pds))


def test_only_a_row_for_all_is_compared_with_the_debt_of_all_firms(demo):
    def paths(name):
        warehouse = Warehouse(demo).fill("stg_lenders", [{"lender_id": name, "capital": 50}])
        warehouse.fill("core_population", [{"firm_id": "a", "financial_debt": 100}])
        return stressed(warehouse, {("a", 2024): 0.01}, {})["lender_paths"]

    assert paths("bank")[["lender_id", "exposure"]].to_numpy().tolist() == [["all", 100]]
    assert paths("bank")["capital"].isna().all() and list(paths("all")["capital"]) == [50]
