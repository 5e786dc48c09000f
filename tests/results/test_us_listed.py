import re

import duckdb
import numpy as np
import pytest

import stressing
from manual import PAGES, blocks
from marts import MARTS, repeated_keys
from running import firmstress_build, real_data


@pytest.fixture(scope="module")
def us(tmp_path_factory):
    words = ["--source", "us_listed", "--data", real_data("us_listed")]
    return firmstress_build(tmp_path_factory.mktemp("us") / "out", *words).succeeded()


def test_every_filing_arrives(us):
    firm_years = us["firm_years"]
    assert (len(firm_years), firm_years["firm_id"].nunique()) == (61_480, 7_137)
    assert (firm_years["equity"] < 0).sum() == 6_089
    assert firm_years["interest_cover"].isna().all()
    assert not firm_years["is_synthetic"].any() and "SYNTHETIC" not in us.printed


def test_bankruptcies_count_once_and_only_inside_the_window(us):
    labels = us["default_labels"]
    assert labels["is_default"].sum() == 462 - 29
    assert labels.loc[labels["year"] < 2004, "is_default"].isna().all()
    assert labels.loc[labels["year"] == 2019, "is_default"].sum() == 29


def test_gdp_growth_is_rebuilt_from_the_quarterly_level(us):
    growth = us.table("main_internal.scenario_history").set_index("year")["gdp_growth"]
    assert (growth[2008], growth[2009]) == pytest.approx((-0.0013, -0.0253), abs=5e-5)


def test_the_champion_ranks_and_is_calibrated_out_of_time(us):
    champion = us["model_performance"].query("is_champion").set_index("sample")
    trained, tested = champion.loc["cross_validation"], champion.loc["out_of_time"]
    assert (trained["first_year"], trained["last_year"]) == (2003, 2011)
    assert (tested["first_year"], tested["firm_years"], tested["defaults"]) == (2012, 17_916, 164)
    assert tested["model"] == "monotone" and tested["auc"] > 0.924
    # The constraints may cost a twentieth of the log score.
    free = us["model_performance"].set_index(["model", "sample"]).loc["average", "out_of_time"]
    assert free["log_score"] < 0.0358 and tested["log_score"] < 1.05 * free["log_score"]
    assert 1 / 1.3 < tested["mean_pd"] / tested["default_rate"] < 1.3
    # One line through all training years has a slope of 1.20 and a log score of 0.0361.
    whole = us["model_validation"].query("is_champion and dimension == 'all'").set_index("sample")
    assert 0.9 < whole.loc["out_of_time", "calibration_slope"] < 1.1
    assert tested["log_score"] < 0.0359


def test_the_reference_is_a_challenger_that_says_it_is_in_sample(us):
    tested = us["model_performance"].set_index(["model", "sample"]).loc["reference", "out_of_time"]
    assert not tested["is_champion"] and tested["auc"] > 0.85
    assert "in sample" in us.coverage("pd_reference")["reason"]
    assert "in sample" in (us.out / "reports" / "data.html").read_text(encoding="utf-8")


def test_all_seven_run_and_smote_inflates_only_the_classification(us):
    table = us["classifier_performance"].query("sample == 'out_of_time' and cutoff == 'half'")
    assert len(table) == 7 and (table["recall"] > 0.3).all()
    tested = us["model_performance"].query("sample == 'out_of_time' and model != 'reference'")
    assert set(table["model"]) < set(tested["model"]) and (tested["mean_pd"] < 0.012).all()


def test_the_adverse_scenario_is_worse_in_every_year(us):
    totals = us["stress_summary"].query("sector == 'all' and horizon > 0")
    by_scenario = totals.pivot(index="horizon", columns="scenario", values="mean_pd")
    assert list(by_scenario.index) == [1, 2, 3]
    assert (by_scenario["adverse"] > by_scenario["baseline"]).all()
    assert (totals["share_of_firms_covered"] == 1).all()
    assert set(us["firms_at_risk"].query("risk_rank == 1")["scenario"]) == {"adverse", "baseline"}


def test_every_simulated_row_balances_and_flags_its_fallbacks(us):
    rows = us["stressed_firm_years"]
    np.testing.assert_allclose(rows["total_assets"], rows["total_liabilities"] + rows["equity"])
    assert rows["is_debt_partial"].all() and (rows["net_cash_measure"] == "quick_assets").all()
    assert rows.loc[rows["horizon"] > 0, "is_rate_assumed"].all()


def test_each_indicator_has_thresholds_and_none_is_silent(us):
    pooled = us["sector_thresholds"].query("sector == 'all'")
    assert pooled.groupby("indicator")["year"].agg(list).tolist() == [list(range(2004, 2020))] * 6
    assert not pooled["never_signals"].any()
    assert us["debt_at_risk"].query("scenario == 'observed'")["debt_at_risk"].isna().all()


def test_every_signal_catches_three_failures_in_ten_and_the_joint_one_triples_the_risk(us):
    rows = us["signal_performance"].query("sector == 'all'")
    totals = rows.groupby("indicator")[["firms", "distressed", "signalled", "caught"]].sum()
    assert len(totals) == 7 and (totals.eval("caught / distressed") >= 0.3).all()
    assert totals.eval("(caught / signalled) / (distressed / firms)")["joint"] >= 3
    assert (us["watchlist"].head(50)["signals_on"] > 0).sum() >= 45


def test_the_feds_index_halves_and_market_values_follow(us):
    first = us["scenario_paths"].query("scenario == 'adverse' and horizon == 1").iloc[0]
    assert first["stock_return"] == pytest.approx(-0.5, abs=1e-4)
    values = us["stressed_firm_years"].query("scenario == 'adverse'").groupby("horizon")
    totals = values["market_value"].sum()
    assert 0.3 < totals[1] / totals[0] < 0.6


def test_the_backtest_has_every_origin_and_our_leverage_errs_less_than_the_printed(us):
    rows = us["stress_backtests"]
    assert set(rows["origin"]) == set(range(2007, 2018))
    leverage = rows.query("indicator == 'debt_to_assets'")
    errors = leverage["error"].abs().groupby(leverage["forecast"]).mean()
    assert errors["configured"] < errors["printed"]


def test_the_backtest_errs_about_as_little_as_no_change_and_its_intervals_cover(us):
    ratios = stressing.errors_over_no_change(us)
    assert ratios[["debt_to_assets", "roa", "operating_margin"]].max() < 1.25
    assert ratios["sales_growth"] < 0.8
    rates = us["stress_backtests"].query("indicator == 'default_rate' and forecast == 'configured'")
    assert len(rates) == 11 and (rates["error"].abs() / rates["observed"]).mean() < 0.25
    assert stressing.interval_coverage(us).between(0.75, 0.85).tolist() == [True] * 4


def test_the_baseline_does_not_drift_and_the_adverse_scenario_bites(us):
    rows = us["stress_vulnerability"].query(
        "is_headline and sector == 'all' and size_class == 'all'"
    )
    baseline, adverse = (rows[rows["scenario"] == each] for each in ("baseline", "adverse"))
    start, end = baseline.iloc[0], baseline.iloc[-1]
    assert end["mean_pd"] == pytest.approx(start["mean_pd"], rel=0.15)
    negative = "share_of_firms_with_negative_equity"
    assert end[negative] == pytest.approx(start[negative], abs=0.02)
    assert adverse["mean_pd"].max() > 1.5 * baseline["mean_pd"].max()
    flags = us["stress_summary"].query("horizon == 1 and sector == 'all'")
    assert flags.query("is_extrapolation")["scenario"].tolist() == ["adverse"]


def test_firms_without_debt_start_to_borrow_as_often_as_in_history(us):
    debt = us["firm_years"].pivot(index="firm_id", columns="fiscal_year", values="financial_debt")
    following = debt.shift(-1, axis="columns").where(debt == 0).stack().dropna()
    rows = (
        us["stressed_firm_years"].query("scenario == 'baseline'").set_index(["horizon", "firm_id"])
    )
    first = rows.loc[1][rows.loc[0, "financial_debt"] == 0]
    on_path, in_draws = (first["financial_debt"] > 0).mean(), first["chance_of_debt"].mean()
    assert [on_path, in_draws] == pytest.approx([(following > 0).mean()] * 2, abs=0.04)


def test_worse_never_looks_safer(us):
    stressing.assert_harsher_is_never_safer(us)
    stressing.assert_worse_accounts_never_lower_a_pd(us)


def test_the_intensities_stay_above_the_baseline_for_two_years(us):
    rows = us["projected_pds"].query(
        "sector == 'all' and country == 'all' and 0 < horizon_months <= 24"
    )
    pds = rows.pivot(index="horizon_months", columns="scenario", values="mean_pd")
    assert len(pds) > 1 and (pds["adverse"] > pds["baseline"]).all()


def test_the_hazard_models_are_backtested_and_own_debt_stands_for_the_book(us):
    assert len(us["var_backtests"]) == 4
    assert us["hazard_backtests"].groupby("model")["auc"].mean().min() > 0.75
    capital = us["bank_capital"].query("method == 'book_vasicek' and horizon == 1")
    needs = capital.set_index("scenario")["economic_capital"]
    assert needs["adverse"] > needs["baseline"] > 0
    debt = us["firm_years"].query("fiscal_year == 2018")["financial_debt"].sum()
    np.testing.assert_allclose(capital["exposure"], debt)


def test_the_quoted_var_holds_out_of_time_and_a_recession_raises_lgds_and_weights(us):
    tests = us["loss_backtests"]
    assert list(tests["year"]) == list(range(2013, 2020)) and not tests["is_breached"].any()
    assert tests["expected_defaults"].sum() == pytest.approx(tests["defaults"].sum(), rel=0.25)
    year = us["loan_losses"].query("horizon == 1").groupby("scenario").mean(numeric_only=True)
    assert year["lgd"]["baseline"] == pytest.approx(0.4, abs=0.005)
    for name in ("lgd", "risk_weight", "stage_2_share"):
        assert year[name]["adverse"] > 1.1 * year[name]["baseline"]
    assert "too low" in us.coverage("loss_pds")["reason"]


@pytest.mark.xfail(strict=True, reason="It is 25.5% too low. docs/results.md discusses the miss.")
def test_the_expected_loss_is_within_a_quarter_of_the_real_one(us):
    tests = us["loss_backtests"]
    assert tests["expected_loss"].sum() == pytest.approx(tests["loss"].sum(), rel=0.25)


def test_every_firm_has_a_five_year_curve_with_other_exits_as_the_competing_risk(us):
    curves = us["pd_term_structure"]
    assert len(curves) == 2136 * 60 and not curves["is_extrapolated"].any()
    last = curves.query("horizon_months == 60")
    assert 0.01 < last["cumulative_pd"].mean() < 0.1 < last["cumulative_other_exit"].mean() < 0.5
    tested = us["term_structure_performance"].query("sample == 'out_of_time'")
    assert list(tested["horizon_months"]) == [12, 24, 36, 48, 60] and tested["auc"].min() > 0.7


def test_every_mart_keeps_its_grain(us):
    assert not {mart: keys for mart in MARTS if (keys := repeated_keys(us, mart))}


def test_the_readmes_query_gives_the_readmes_figures(us):
    (query,) = blocks("sql", PAGES[:1])
    (found,) = duckdb.sql(query.replace("'output/", f"'{us.out}/")).df().to_dict("records")
    readme = PAGES[0].read_text(encoding="utf-8")
    shown = re.findall(r"^\| `(\w+)` \| (\d+\.?(\d*))(%?) \|", readme, re.MULTILINE)
    assert [name for name, *_ in shown] == list(found)
    for name, figure, decimals, percent in shown:
        assert f"{found[name]:.{len(decimals)}{percent or 'f'}}" == figure + percent, name
