import numpy as np
import pandas as pd
import pytest

from firmstress.cli import main
from firmstress.demo import truth
from firmstress.scenario.regressions import fit_equations
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from running import firmstress_build


def test_every_mart_is_published_and_marked_synthetic(demo):
    marts = {path.stem for path in (project_dir() / "models" / "marts").glob("*.sql")}
    assert set(demo.published()) == marts
    for mart in marts:
        assert demo[mart]["is_synthetic"].all(), mart
    assert set(demo["quality_checks"].query("not passed")["expectation"]) == {
        "filings.missing_total_assets",
        "filings.total_assets_not_positive",
        "filings.unbalanced",
    }
    assert all("Synthetic data" in demo.report(f"{year}.html") for year in range(2000, 2025))
    assert set(demo["quality_checks"]["layer"]) == {"staging", "core", "marts"}
    assert "unavailable" not in set(demo["run_coverage"]["status"])


def test_exactly_the_planted_faults_are_quarantined(demo, block):
    faults = block.inputs["statements"]["fault"]
    planted = faults[faults.isin(["missing_assets", "negative_assets", "unbalanced"])]
    assert demo["quarantined_filings"]["source_row"].tolist() == list(planted.index + 1)


def test_exactly_the_planted_restatements_are_reported(demo, block):
    planted = block.inputs["statements"].query("fault == 'restated'")
    reported = demo["restatements"]
    assert set(reported["account"]) == {"sales", "operating_costs"}
    assert set(reported["firm_id"] + reported["fiscal_year"].astype(str)) == set(
        planted["firm_id"] + planted["fiscal_year"].astype(str)
    )


def test_labels_are_what_really_happened(demo, block):
    labels = demo["default_labels"].query("definition == 'past_due_30' and year <= 2024")
    joined = labels.merge(
        block.lives, left_on=["firm_id", "year"], right_on=["firm_id", "fiscal_year"]
    )
    has_loan = joined["opening_debt"] > 0
    assert len(joined) == len(labels)
    assert (joined["is_default"] == joined["is_in_default"])[has_loan].all()
    assert joined.loc[~has_loan, "is_default"].isna().all()


def test_the_19_indicators_follow_their_definitions(demo):
    now = demo["firm_years"].set_index(["firm_id", "fiscal_year"])
    before = now.rename(lambda year: year + 1, level="fiscal_year").reindex(now.index)
    quotients = {
        "cost_to_sales": "operating_costs / sales",
        "asset_turnover": "sales / total_assets",
        "operating_roa": "operating_profit / total_assets",
        "operating_margin": "operating_profit / sales",
        "operating_roe": "operating_profit / equity",
        "roa": "net_profit / total_assets",
        "net_margin": "net_profit / sales",
        "roe": "net_profit / equity",
        "assets_to_equity": "total_assets / equity",
        "debt_to_assets": "financial_debt / total_assets",
        "interest_cover": "operating_profit / financial_costs",
        "debt_to_sales": "financial_debt / sales",
    }
    expected = {name: now.eval(q).where(now[q.split()[-1]] > 0) for name, q in quotients.items()}
    expected |= {"log_assets": np.log(now["total_assets"]), "log_sales": np.log(now["sales"])}
    for name, account in {
        "costs": "operating_costs",
        "sales": "sales",
        "debt": "financial_debt",
        "equity": "equity",
        "assets": "total_assets",
    }.items():
        expected[f"{name}_growth"] = np.arcsinh(now[account]) - np.arcsinh(before[account])
    assert len(expected) == 19
    pd.testing.assert_frame_equal(now[list(expected)], pd.DataFrame(expected), rtol=1e-9)


def true_coefficients():
    common = {
        "sales": truth.SALES_COEFFICIENTS,
        "leverage": truth.LEVERAGE_COEFFICIENTS,
        "costs": truth.COSTS_COEFFICIENTS | {"constant": truth.COSTS_CONSTANT},
    }
    values = {(eq, term, "all"): b for eq, terms in common.items() for term, b in terms.items()}
    for sector in truth.SECTORS:
        values["sales", "constant", sector.name] = sector.sales_constant
        values["sales", "gdp_growth", sector.name] = sector.gdp_elasticity
        values["leverage", "constant", sector.name] = truth.LEVERAGE_CONSTANT
        values["costs", "log_sales_change", sector.name] = sector.cost_elasticity
    return pd.Series(values)


def test_the_regressions_recover_the_true_coefficients_and_winsorising_bends_them_little(demo):
    expected, keys = true_coefficients(), ["equation", "term", "sector"]
    panel = demo.table("main_internal.scenario_regression_panel")
    plain = fit_equations(panel, Settings(winsor_share=0)).to_pandas().set_index(keys)
    plain = plain.loc[expected.index]
    assert ((plain["estimate"] - expected) / plain["std_error"]).abs().max() < 4
    published = demo["regression_coefficients"].set_index(keys).loc[expected.index]
    gaps = (published["estimate"] - expected).abs()
    assert ((gaps < 4 * published["std_error"]) | (gaps < 0.05 * expected.abs())).all()


def test_the_table_shows_the_coefficients_as_table_a1_does(demo):
    table = demo["regression_table"].set_index("variable")
    lagged = table.loc["Lagged dependent variable"].drop(["position", "is_synthetic"])
    assert [float(cell.split("***")[0]) for cell in lagged] == pytest.approx(
        [-0.07, 0.73, -0.49], abs=0.02
    )
    assert table.loc["Sector x GDP growth"].iloc[1:4].tolist() == ["Yes", "No", "No"]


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


def test_a_second_run_from_csv_files_agrees_to_rounding(demo, tmp_path):
    assert main(["demo", str(tmp_path / "it's data")]) == 0
    again = firmstress_build(
        tmp_path / "it's out", "--data", "it's data", "--vars", "{debt_at_risk_limit: 0.6}"
    ).succeeded()
    assert "SYNTHETIC" in again.printed
    where_from = ["source_file", "source_row", "example", "examples"]
    for mart in set(demo.published()) - {"run_settings"}:
        first, second = (b[mart].drop(columns=where_from, errors="ignore") for b in (demo, again))
        pd.testing.assert_frame_equal(first, second, rtol=1e-9, atol=1e-12, obj=mart)


def test_the_watchlist_joins_each_current_firms_signals_and_pds(demo):
    watchlist = demo["watchlist"].set_index("firm_id").sort_index()
    assert list(watchlist.index) == list(demo["firm_years"].query("fiscal_year == 2024")["firm_id"])
    signals = demo["warning_signals"].query("fiscal_year == 2024 and indicator != 'joint'")
    assert (
        watchlist["signals_on"].tolist() == signals.groupby("firm_id")["is_signal"].sum().tolist()
    )
    pds = demo["stressed_firm_years"].pivot(index="firm_id", columns=["horizon", "scenario"])["pd"]
    scored = watchlist.dropna(subset="pd")
    np.testing.assert_allclose(scored["pd"], pds[0, "adverse"], rtol=1e-6)
    np.testing.assert_allclose(scored["stressed_pd"], pds.drop(columns=0, level=0).max(axis=1))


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


def test_weak_tails_match_a_direct_calculation(demo):
    years = demo["firm_years"].set_index(["fiscal_year", "firm_id"])
    now = years.loc[2020]
    before = years.loc[2019].reindex(now.index)
    indicators = {
        "debt_to_assets": (1, now["financial_debt"] / now["total_assets"]),
        "effective_interest_rate": (
            1,
            2 * now["financial_costs"] / (now["financial_debt"] + before["financial_debt"]),
        ),
        "short_term_liability_ratio": (1, now["current_liabilities"] / now["total_liabilities"]),
        "roa": (-1, now["net_profit"] / now["total_assets"]),
        "sales_growth_rate": (-1, now["sales"] / before["sales"] - 1),
        "cash_to_debt": (-1, (now["cash"] + now["short_term_investments"]) / now["financial_debt"]),
    }
    tails = demo["weak_tails"].query("year == 2020 and sector == 'commerce'")
    for name, (direction, raw) in indicators.items():
        values = raw[np.isfinite(raw)]
        values = values[((values - values.mean()).abs() <= 5 * values.std())]
        values = values[now["sector"] == "commerce"]
        safer = ((direction * values).rank(method="min") - 1) / len(values)
        labels = ["strong", "low", "moderate", "extreme"]
        segment = pd.cut(safer, [0, 0.5, 0.65, 0.8, 1], labels=labels, right=False)
        debt = now["financial_debt"].groupby(segment).sum()
        rows = tails[tails["indicator"] == name].set_index("segment").loc[labels]
        np.testing.assert_allclose(rows["median_value"], values.groupby(segment).median())
        np.testing.assert_allclose(rows["debt_share"], debt / debt.sum(), atol=1e-12)
