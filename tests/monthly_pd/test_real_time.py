"""What is said to be known at the time must equal a build that stopped at that time."""

import numpy as np
import pandas as pd
import pytest

from lending import Warehouse
from registries import monthly_pds_of, registry

# A month in which a registry that opens in January 2005 is refitted.
REFIT = "2008-04-30"


@pytest.fixture(scope="module")
def then(demo, tmp_path_factory):
    return monthly_pds_of(registry(demo, tmp_path_factory.mktemp("then"), REFIT))


@pytest.fixture(scope="module")
def later(demo, tmp_path_factory):
    return monthly_pds_of(registry(demo, tmp_path_factory.mktemp("later"), "2010-12-31"))


def in_month(rows, day):
    return rows[rows["month"].astype(str) == day].reset_index(drop=True)


def test_a_real_time_pd_is_the_pd_that_a_build_gave_in_the_month_of_its_fit(then, later):
    built, remembered = (in_month(each["monthly_pds"], REFIT) for each in (then, later))
    assert built["model"].nunique() == 4 and len(built) > 4000
    np.testing.assert_allclose(remembered["real_time_pd"], built["pd"], atol=1e-5)
    assert (remembered["pd"] - built["pd"]).abs().mean() > 0.005


def test_later_data_changes_no_past_risk_of_new_loans(then, later):
    early, late = (each["new_loan_risk"].drop(columns="default_rate") for each in (then, later))
    past = late[late["month"].astype(str) <= REFIT].reset_index(drop=True)
    assert len(early) > 500 and (early["fitted_on"] <= early["month"]).all()
    pd.testing.assert_frame_equal(early, past, rtol=1e-6, atol=1e-9)


def test_new_loans_weigh_the_pds_of_the_time_and_show_what_a_refit_added(then):
    loans = then["monthly_pd_new_loans"].query("period == 2008 * 12 + 3 and exposure > 0")
    pds = in_month(then["monthly_pds"], REFIT).query("model == 'model_3'")
    rows = loans.merge(pds, on="firm_id")
    totals = then["new_loan_risk"].query("lender_id == 'all' and industry == 'all'")
    expected = np.average(rows[["pd", "adjusted_pd"]], axis=0, weights=rows["exposure"])
    np.testing.assert_allclose(totals[["pd", "adjusted_pd"]].iloc[-1], expected, atol=1e-5)
    is_refit = totals["fitted_on"] == totals["month"]
    assert ((totals["refit_effect"] != 0) == is_refit).iloc[1:].all()


def test_two_years_of_registry_are_judged_on_test_firms_and_say_so(demo, tmp_path):
    short = monthly_pds_of(registry(demo, tmp_path, "2006-12-31"))
    assert set(short["monthly_model_performance"]["sample"]) == {"training", "test"}
    assert short["monthly_pds"].query("is_quoted")["model"].nunique() == 1
    coverage = short["coverage_of_monthly_pd"].set_index("capability").loc["monthly_validation"]
    assert coverage["status"] == "partial" and "too short" in coverage["reason"]


def test_a_borrowers_record_is_worked_out_from_its_past_reports(demo):
    months = pd.date_range("2020-01-31", periods=30, freq="ME")
    days = pd.Series(0, range(30), dtype="Int64")
    days.loc[[2, 20, 21, 22, 28, 29]] = [45, 40, 70, 100, 10, None]
    first = pd.DataFrame(
        {"month": months, "days_past_due": days, "lender_id": "A", "exposure": 100}
    )
    second = first[27:].assign(lender_id="B", exposure=200)
    warehouse = Warehouse(demo).fill("core_loans", pd.concat([first, second]).assign(firm_id="f"))
    rows = warehouse.run("monthly_pd_marks monthly_pd_conduct")["monthly_pd_conduct"]
    rows = rows.sort_values("period").filter(like="conduct_").rename(columns=lambda c: c[8:])
    last = rows.iloc[29]
    assert last[last != 0].to_dict() == pytest.approx(
        {
            "late_1_to_29_days": 1,
            "arrears_unknown": 1,
            "in_default": 1,
            "years_since_event": 7 / 12,
            "late_last_year": 1,
            "share_of_months_late": 3 / 12,
            "share_of_months_slightly_late": 1 / 12,
            "late_in_earlier_years": 1,
            "quarterly_exposure_change": 0.5,
            "yearly_exposure_rise": 0.5,
            "log_lenders": np.log(2),
            "lenders_gained": 1,
        }
    )
    assert not rows.iloc[:2].any(axis=None)
    assert rows.iloc[20:23].filter(like="_days").to_numpy().argmax(axis=1).tolist() == [1, 2, 3]
