import duckdb
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import f1_score, log_loss, roc_auc_score


def test_accounts_are_spread_by_the_papers_weights_and_live_pds_wait_for_the_filing(demo):
    rows = demo.table("main_internal.monthly_pd_values").query("period == 2012 * 12 + 1")
    years = demo["firm_years"].set_index(["fiscal_year", "firm_id"])[["cash", "total_assets"]]
    february = (2 / 12 * years.loc[2012] + 10 / 12 * years.loc[2011]).dropna()
    both = rows.join(february, on="firm_id", how="inner")
    assert len(both) > 500
    np.testing.assert_allclose(both["spread_liquidity"], both["cash"] / both["total_assets"])

    pds = demo["monthly_pds"].merge(demo["firm_years"][["firm_id", "fiscal_year", "filed_on"]])
    assert (pds["filed_on"] <= pds["month"]).all()


def test_the_last_year_is_scored_and_not_trained_on_and_no_firm_is_on_both_sides(demo):
    pds = demo["monthly_pds"]
    assert ((pd.to_datetime(pds["month"]).dt.year == 2024) == (pds["sample"] == "unlabelled")).all()
    assert pds["pd"].between(0, 1, "neither").all() and pds["adjusted_pd"].between(0, 1).all()
    samples = pds.dropna(subset="outcome").groupby("firm_id")["sample"]
    assert (samples.nunique() == 1).all()
    assert (samples.first() == "test").mean() == pytest.approx(0.2, abs=0.03)


def test_the_metrics_are_scikit_learns(demo):
    chosen = "model == 'model_3' and sample == 'test'"
    rows = demo["monthly_pds"].query(chosen).astype({"outcome": bool})
    ours = demo["monthly_model_performance"].query(chosen + " and population == 'filed'").iloc[0]
    assert ours["auc"] == pytest.approx(roc_auc_score(rows["outcome"], rows["pd"]), abs=1e-4)
    flagged = rows["pd"] >= ours["best_threshold"]
    assert ours["best_f1"] == pytest.approx(f1_score(rows["outcome"], flagged), abs=1e-3)
    compared = demo["monthly_model_performance"].query("population == 'new_loans'")
    assert len(compared) == 10 and compared["observations"].nunique() == 1


@pytest.mark.parametrize("is_in_default", [False, True])
def test_the_quoted_pd_is_within_a_quarter_of_the_realised_rate_out_of_time(demo, is_in_default):
    rows = demo["monthly_pds"].query("is_quoted and is_in_default == @is_in_default")
    rows = rows.dropna(subset=["outcome", "real_time_pd"]).astype({"outcome": bool})
    assert set(rows["model"]) == {"registry"} and (rows["adjusted_pd"] == rows["pd"]).all()
    assert rows["real_time_pd"].mean() == pytest.approx(rows["outcome"].mean(), rel=0.25)
    population = "defaulted" if is_in_default else "performing"
    ours = demo["monthly_model_performance"].query(
        f"is_quoted and population == '{population}' and sample == 'out_of_time'"
    )
    pds = rows["real_time_pd"]
    expected = [len(rows), pds.mean(), roc_auc_score(rows["outcome"], pds)]
    np.testing.assert_allclose(ours[["observations", "mean_pd", "auc"]], [expected], atol=1e-4)
    assert demo.coverage("monthly_validation")["status"] == "complete"


def test_the_adjustment_is_judged_by_its_log_score_and_by_each_months_mean(demo):
    chosen = "model == 'model_3' and sample == 'test'"
    rows = demo["monthly_pds"].query(chosen).astype({"outcome": bool})
    months = rows.groupby("month")[["pd", "adjusted_pd", "outcome"]].mean()
    expected = {
        "adjusted_mean_pd": rows["adjusted_pd"].mean(),
        "adjusted_log_score": log_loss(rows["outcome"], rows["adjusted_pd"].clip(5e-6, 1 - 5e-6)),
        "monthly_error": months.eval("abs(pd - outcome)").mean(),
        "adjusted_monthly_error": months.eval("abs(adjusted_pd - outcome)").mean(),
    }
    ours = demo["monthly_model_performance"].query(chosen + " and population == 'filed'").iloc[0]
    assert ours[list(expected)].to_dict() == pytest.approx(expected)


def test_the_change_in_new_loan_risk_splits_as_worked_out_by_industry(demo):
    rows = demo["new_loan_risk"].query("lender_id == 'SYNBANK1'")
    totals = rows.query("industry == 'all'").set_index("month")
    cells = rows.query("industry != 'all'").pivot(index="month", columns="industry")
    weights, pds = cells["exposure"].fillna(0).div(totals["exposure"], axis=0), cells["pd"]
    now, before = pds.fillna(pds.shift()), pds.shift().fillna(pds)
    mix = (weights.diff() * (now + before) / 2).sum(axis=1)
    np.testing.assert_allclose(totals["mix_effect"][1:], mix[1:], atol=1e-12)
    np.testing.assert_allclose(totals.eval("borrower_effect + mix_effect"), totals["pd"].diff())


def test_the_mart_reads_alike_from_a_warehouse_under_another_name(demo):
    with duckdb.connect() as session:
        session.execute(f"attach '{demo.out / 'warehouse.duckdb'}' as other (read_only)")
        found = session.sql("select firm_id, model, pd from other.monthly_pds").df()
    published = demo["monthly_pds"]
    pd.testing.assert_frame_equal(found, published[list(found)], check_dtype=False)
    keys = published[["firm_id", "month", "model"]]
    keys.insert(0, "year", pd.to_datetime(keys["month"]).dt.year)
    assert keys.equals(keys.sort_values(list(keys)))
