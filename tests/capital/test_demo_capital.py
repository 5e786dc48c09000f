import numpy as np
import pytest
from scipy.stats import norm

from firmstress.demo import truth


def test_the_stylised_book_follows_basels_formula_on_the_smoothed_median_pd(demo):
    rows = demo["bank_capital"].query("method == 'vasicek' and scenario == 'adverse'")
    weight = (1 - np.exp(-50 * rows["pd"])) / (1 - np.exp(-50))
    rho = 0.24 - 0.12 * weight
    worst = norm.cdf((norm.ppf(rows["pd"]) + rho**0.5 * norm.ppf(0.995)) / (1 - rho) ** 0.5)
    np.testing.assert_allclose(
        rows["economic_capital"], 0.4 * rows["exposure"] * (worst - rows["pd"])
    )
    medians = demo["stress_percentiles"].query(
        "scenario == 'adverse' and is_headline and indicator == 'pd' and sector == 'all'"
    )
    medians = medians.query("size_class == 'all'").set_index("horizon")["p50"]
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
