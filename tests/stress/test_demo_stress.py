import numpy as np
import pandas as pd
import pytest

import stressing
from firmstress.demo import truth

TOTAL = "sector == 'all' and size_class == 'all'"


def test_contributions_add_up_to_the_pd_that_is_reported(demo):
    keys = ["pd_source", "scenario", "horizon", "country", "sector"]
    cells = demo["pd_attribution"].groupby(keys)
    sums = cells["contribution"].sum()
    np.testing.assert_allclose(sums, cells["scenario_pd"].first(), rtol=1e-12)
    reported = demo["stress_summary"].query("horizon > 0")["mean_pd"]
    np.testing.assert_allclose(sums["balance_sheet"], reported, rtol=1e-12)
    adverse = (
        demo["pd_attribution"]
        .query("pd_source == 'balance_sheet' and scenario == 'adverse' and horizon == 2")
        .query("sector == 'all'")
    )
    parts = adverse.set_index("component")["contribution"]
    assert parts["gdp_growth"] > parts["policy_rate"] > 0


def test_the_expected_paths_percentiles_and_shares_are_those_of_its_firms(demo):
    firms = demo["stressed_firm_years"].query("scenario == 'adverse'")
    on_path = f"scenario == 'adverse' and projection == 'path' and {TOTAL}"
    percentiles = demo["stress_percentiles"].query(on_path + " and indicator == 'interest_cover'")
    np.testing.assert_allclose(
        percentiles["p25"], firms.groupby("horizon")["interest_cover"].quantile(0.25)
    )
    shares = demo["stress_vulnerability"].query(on_path).set_index("horizon")
    by_year = firms.assign(
        low=firms["financial_debt"] * (firms["interest_cover"] < 1),
        gap=(-firms["equity"]).clip(lower=0),
    ).groupby("horizon")[["low", "gap", "financial_debt"]]
    totals = by_year.sum()
    np.testing.assert_allclose(
        shares["share_of_debt_with_low_cover"], totals["low"] / totals["financial_debt"]
    )
    np.testing.assert_allclose(shares["equity_shortfall"], totals["gap"])


@pytest.mark.parametrize("percent", [10, 25, 50, 75, 90])
def test_the_percentiles_of_firms_at_risk_are_those_of_pandas(demo, percent):
    keys = ["scenario", "horizon", "is_at_risk"]
    ours = demo["at_risk_distributions"].query("indicator == 'roa'").sort_values(keys)
    expected = (
        demo.table("main_internal.stress_headline_firms")
        .groupby(keys)["roa"]
        .quantile(percent / 100)
    )
    np.testing.assert_allclose(ours[f"p{percent}"], expected)


def test_history_meets_each_projection_at_the_starting_year(demo):
    rows = demo["stress_percentiles"].query(f"{TOTAL} and indicator == 'roa' and is_headline")
    assert rows.groupby("scenario")["year"].agg(list).to_dict() == {
        "observed": list(range(2000, 2025)),
        "adverse": list(range(2024, 2028)),
        "baseline": list(range(2024, 2028)),
    }
    assert rows.query("year == 2024")["p50"].nunique() == 1


def test_the_smallest_multiple_lands_on_the_limit(demo):
    row = demo["reverse_stress"].set_index("scenario").loc["adverse"]
    shares = demo["stress_vulnerability"].query(
        f"scenario == 'adverse' and is_headline and {TOTAL}"
    )
    is_passed = shares["share_of_debt_with_thin_cover"].max() > row["limit_value"]
    assert (row["multiple"] <= 1) == is_passed
    assert 0 < row["peak_value"] - row["limit_value"] < 0.02


def test_draws_forecast_the_spread_of_sales_better_than_the_expected_path(demo):
    rows = demo["stress_backtests"].query("indicator == 'sales_growth'")
    errors = rows["error"].abs().groupby(rows["forecast"]).mean()
    assert errors["configured"] < min(errors["printed"], errors["no_change"]) / 2


def test_the_backtest_counts_the_firms_whose_cover_is_below_one(demo):
    firms = demo.table("main_internal.stress_origins").query("exclusion.isna()")
    firms = firms.dropna(subset="financial_costs").assign(
        is_low=lambda rows: (rows["financial_costs"] > 0) & (rows["interest_cover"] < 1)
    )[["firm_id", "fiscal_year", "is_low"]]
    pairs = firms.merge(firms, on="firm_id", suffixes=("", "_later"))
    pairs = pairs.eval("horizon = fiscal_year_later - fiscal_year").query("horizon in (1, 2)")
    shares = pairs.groupby(["fiscal_year", "horizon"])[["is_low", "is_low_later"]].mean()
    rows = demo["stress_backtests"].query("indicator == 'share_of_firms_with_low_cover'")
    np.testing.assert_allclose(
        rows.query("forecast == 'no_change'")[["predicted", "observed"]], shares
    )
    errors = rows["error"].abs().groupby(rows["forecast"]).mean()
    assert set(errors.index) == {"configured", "printed", "no_change"}
    assert errors["configured"] < min(errors["no_change"], errors["printed"])


def test_without_a_shock_about_as_many_firms_are_expected_at_risk_as_today(demo):
    rows = demo["stress_summary"].query("scenario == 'baseline' and sector == 'all'")
    today, *later = rows["expected_firms_at_risk"]
    assert today == rows["firms_at_risk"].iloc[0]
    assert later == pytest.approx([today] * 3, rel=0.25)


def test_a_harsher_scenario_never_lowers_the_cumulative_pd(demo):
    stressing.assert_harsher_is_never_safer(demo)


def test_worse_accounts_never_lower_a_firms_pd(demo):
    stressing.assert_worse_accounts_never_lower_a_pd(demo)


def test_each_quoted_figure_has_its_baseline_and_lies_inside_its_interval(demo):
    rows = demo["stress_summary"].set_index(["scenario", "horizon", "sector"])
    for name in ("mean_pd", "firms_at_risk", "debt_at_risk", "share_of_debt_with_thin_cover"):
        assert rows.loc["adverse", f"baseline_{name}"].equals(rows.loc["baseline", name])
        assert rows[name].between(rows[f"{name}_lower"], rows[f"{name}_upper"]).all()
    widths = rows.eval("mean_pd_upper - mean_pd_lower")
    assert widths["adverse", 2, "all"] > widths["baseline", 2, "all"] > 0


def test_the_draws_rank_the_sectors_as_their_true_slopes_do(demo):
    found = demo["sector_sensitivities"].query("sensitivity == 'draws_sales_to_gdp_growth'")
    true = {sector.name: sector.gdp_elasticity for sector in truth.SECTORS}
    assert found["estimate"].corr(found["sector"].map(true)) > 0.9


def test_horizon_zero_has_the_observed_ratios_and_pds(demo):
    start = demo["stressed_firm_years"].query("horizon == 0 and scenario == 'adverse'")
    observed = demo["firm_pds"].query("is_champion and sample == 'latest'")
    observed = observed[["firm_id", "fiscal_year", "pd"]].merge(demo["firm_years"])
    shared = start.columns.intersection(observed.columns)
    assert {"pd", "roe", "sales_growth"} <= set(shared)
    pd.testing.assert_frame_equal(start[shared].reset_index(drop=True), observed[shared], rtol=1e-6)


def test_the_simulation_reads_the_same_lags_as_the_regression(demo):
    rows = (
        demo["regression_coefficients"].query("equation == 'sales'").set_index(["term", "sector"])
    )
    firms = demo["firm_years"].query("fiscal_year == 2024").set_index("firm_id")
    year = demo["stressed_firm_years"].query("scenario == 'adverse' and horizon == 1")
    year = year.query("has_imputed_lags == False and is_activity_held == False").set_index(
        "firm_id"
    )
    firms = firms.loc[year.index]
    macro = demo["scenario_paths"].query("scenario == 'adverse' and horizon == 1").iloc[0]

    expected = firms["sector"].map(rows.loc["constant", "estimate"])
    expected += firms["sector"].map(rows.loc["gdp_growth", "estimate"]) * -0.04
    expected += rows.loc[("credit_boom", "all"), "estimate"] * macro["credit_boom"]
    for (term, _), row in rows.filter(like="lag_", axis=0).iterrows():
        expected += row["estimate"] * firms[term[4:]].clip(row["lower_limit"], row["upper_limit"])
    np.testing.assert_allclose(np.log(year["sales"] / firms["sales"]), expected, atol=1e-12)


def test_the_summary_and_the_ranking_add_up_from_the_firms(demo):
    firms = demo["stressed_firm_years"]
    at_risk = firms[firms["is_at_risk"]]
    keys = ["scenario", "horizon"]
    summary = demo["stress_summary"].set_index(keys)
    totals, sectors = summary.query("sector == 'all'"), summary.query("sector != 'all'")
    sums = firms.eval("failing = pd * survival").groupby(keys)[["failing", "survival"]].sum()
    np.testing.assert_allclose(totals["mean_pd"], sums["failing"] / sums["survival"])
    np.testing.assert_allclose(totals["expected_survivors"], sums["survival"])
    np.testing.assert_allclose(totals["debt_at_risk"], at_risk.groupby(keys)["expected_debt"].sum())
    assert totals["firms_at_risk"].equals(sectors.groupby(keys)["firms_at_risk"].sum())
    ranked = demo["firms_at_risk"].groupby(keys)
    assert ranked.size().tolist() == totals["firms_at_risk"].tolist()
    np.testing.assert_allclose(ranked["financial_debt"].sum(), totals["debt_at_risk"])
    assert ranked["pd"].is_monotonic_decreasing.all()
    assert (totals.loc["adverse", "mean_pd"] > totals.loc["baseline", "mean_pd"]).iloc[1:].all()


def test_debt_with_thin_cover_is_the_same_in_every_mart(demo):
    totals = demo["debt_at_risk"].query("horizon >= 0 and sector == 'all' and country == 'all'")
    summary = demo["stress_summary"].query("sector == 'all'")
    shares = demo["stress_vulnerability"].query(
        "is_headline and horizon >= 0 and sector == 'all' and size_class == 'all'"
    )
    for rows in (summary, shares):
        share = rows["share_of_debt_with_thin_cover"]
        np.testing.assert_allclose(totals["share_of_debt_at_risk"], share)
        np.testing.assert_allclose(totals["debt_at_risk"], share * rows["total_debt"])
    start = demo["stressed_firm_years"].query("horizon == 0 and scenario == 'adverse'")
    observed = start.query("interest_cover < 2")["financial_debt"].sum()
    np.testing.assert_allclose(totals.query("horizon == 0")["debt_at_risk"], observed)
    assert (totals["debt_at_risk_with_cash"] < totals["debt_at_risk"]).all()
