import numpy as np
import pytest
from scipy.special import expit, logit
from scipy.stats import norm

from firmstress.demo import truth


def test_the_stylised_book_follows_basels_formula_on_the_smoothed_median_pd(demo):
    rows = demo["bank_capital"].query("method == 'vasicek' and scenario == 'adverse'")
    weight = (1 - np.exp(-50 * rows["pd"])) / (1 - np.exp(-50))
    rho = 0.24 - 0.12 * weight
    worst = norm.cdf((norm.ppf(rows["pd"]) + rho**0.5 * norm.ppf(0.995)) / (1 - rho) ** 0.5)
    np.testing.assert_allclose(
        rows["economic_capital"], 0.4 * rows["exposure_at_default"] * (worst - rows["pd"])
    )
    medians = demo["stress_percentiles"].query(
        "scenario == 'adverse' and is_headline and indicator == 'pd' and sector == 'all'"
    )
    medians = medians.query("size_class == 'all'").set_index("horizon")["p50"]
    (basis,) = demo.table("main_internal.capital_basis").to_dict("records")
    medians = expit(basis["intercept"] + basis["slope"] * logit(medians))
    np.testing.assert_allclose(rows.query("horizon == 2")["pd"], medians.loc[[1, 2]].mean())


def test_each_real_book_is_the_registrys_last_month(demo, block):
    loans = block.inputs["loans"]
    loans = loans[(loans["as_of"] == "2024-12-31") & (loans["exposure"] > 0)]
    rows = demo["bank_capital"].query(
        "method == 'book_vasicek' and scenario == 'adverse' and horizon == 2"
    )
    lenders, (total,) = (
        rows.query("lender_id != 'all'"),
        rows.query("lender_id == 'all'").to_dict("records"),
    )
    np.testing.assert_allclose(lenders["exposure"], loans.groupby("lender_id")["exposure"].sum())
    for name in ("provisions", "provisions_held", "capital_held"):
        assert total[name] == pytest.approx(lenders[name].sum())
    assert total["expected_shortfall"] < lenders["expected_shortfall"].sum()
    gaps = (rows["provisions"] - rows["provisions_held"]).clip(lower=0)
    assert gaps.max() > 0 and np.allclose(rows["provisions_shortfall"], gaps)


def test_provisions_add_up_over_the_years_and_are_the_allowance_without_lifetime_losses(demo):
    keys = ["scenario", "horizon", "lender_id"]
    books = demo["bank_capital"].query("method == 'book_vasicek'").set_index(keys)
    paths = demo["lender_paths"].set_index(keys)
    np.testing.assert_allclose(books["loss_in_default"], paths["loss_in_default"])
    a_year_later = paths["loss_in_default"].groupby(["scenario", "lender_id"]).shift(-1).dropna()
    np.testing.assert_allclose(books["provisions"][a_year_later.index], a_year_later)
    assert (books["provisions"] < paths["allowance"]).all()


def test_losses_price_non_performance_and_the_defaulted_are_in_stage_3(demo, block):
    tape = block.inputs["loans"].query("as_of >= '2024-12-31' and exposure > 0")
    today = demo["loan_losses"].query("scenario == 'baseline' and horizon == 0")
    over_90 = today[today["firm_id"].isin(tape.query("days_past_due > 90")["firm_id"])]
    assert len(over_90) and (over_90[["pd", "stage_3_share"]] == 1).all(axis=None)
    labels = demo["default_labels"].query("definition == 'non_performing'")
    assert today.query("pd < 1")["pd"].mean() == pytest.approx(
        labels["is_default"].dropna().mean(), rel=0.2
    )


def test_all_lenders_pass_the_baseline_and_some_fail_the_adverse_scenario(demo):
    paths = demo["lender_paths"].query("lender_id != 'all'")
    short = paths.groupby(["scenario", "lender_id"])["shortfall"].max() > 0
    assert not short["baseline"].any() and 2 <= short["adverse"].sum() <= 5
    last = demo["loan_losses"].query("scenario == 'adverse' and horizon == 3")
    weak = last["lender_id"].map(short["adverse"]).groupby(last["firm_id"]).transform("sum")
    assert (last["weak_lenders"] == weak).all() and weak.max() > 1


def test_out_of_time_the_expected_loss_is_near_what_followed_and_the_var_holds(demo, block):
    tests = demo["loss_backtests"]
    whole = tests.query("lender_id == 'all'").set_index("year")
    assert list(whole.index) == list(range(2019, 2025))
    assert whole["expected_loss"].sum() == pytest.approx(whole["loss"].sum(), rel=0.25)
    assert tests["is_breached"].sum() <= 1 and 0.35 < tests["probability"].mean() < 0.65

    loans, events = block.inputs["loans"], block.inputs["firm_events"]
    book = loans[loans["as_of"] == "2022-12-31"]
    scored = demo["firm_pds"].query("fiscal_year == 2022")["firm_id"]
    over_90 = loans.query("days_past_due > 90")
    book = book[book["firm_id"].isin(scored)]
    book = book[~book["firm_id"].isin(book.query("days_past_due > 90")["firm_id"])]
    failed = {*over_90.query("as_of.dt.year == 2023")["firm_id"]}
    failed |= {*events.query("event == 'insolvency' and event_date.dt.year == 2023")["firm_id"]}
    lost = book[book["firm_id"].isin(failed)]
    at_default = lost["exposure"] + 0.4 * lost["undrawn"]
    secured = np.minimum(0.6 * lost["collateral"], at_default)
    assert whole["loss"][2023] == pytest.approx((0.4 * at_default - 0.2 * secured).sum())


def test_sectors_add_up_to_the_tail(demo):
    keys = ["scenario", "horizon", "lender_id", "method"]
    sums = demo["tail_contributions"].query("kind == 'sector'").groupby(keys)["contribution"].sum()
    books = demo["bank_capital"].set_index(keys).loc[sums.index]
    np.testing.assert_allclose(sums, books["expected_shortfall"])


def test_the_frailtys_interval_holds_the_demos_true_one(demo, economy):
    years = economy.history.loc[2001:]
    shared = years["frailty"] + truth.DEFAULT_GDP_EFFECT * years["gdp_growth"] / 100
    rows = demo["frailty_estimates"].query("panel == 'annual_pds'")
    assert rows["sigma_lower"].iloc[0] < shared.std() < rows["sigma_upper"].iloc[0]
    assert np.corrcoef(rows["effect"], shared)[0, 1] > 0.8


def test_listed_firms_curves_come_from_prices_and_feed_the_stylised_book(demo):
    bases = demo["pd_term_structure"].groupby("firm_id")["basis"].first()
    assert set(bases.index) == set(demo["firm_pds"].query("sample == 'latest'")["firm_id"]) | set(
        bases.index[bases == "market"]
    )
    assert 0.1 < (bases == "market").mean() < 0.2
    path = demo["projected_pds"].query(
        "pd_source == 'intensity_market' and scenario == 'adverse' and sector == 'all'"
    )
    book = demo["bank_capital"].query(
        "method == 'intensity_market_vasicek' and scenario == 'adverse' and horizon == 2"
    )
    np.testing.assert_allclose(
        book["pd"], path.query("12 < horizon_months <= 24")["median_pd"].mean()
    )
