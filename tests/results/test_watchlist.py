import numpy as np
import pandas as pd
import pytest

from lending import Warehouse

# By firm: last year's PD and this year's. Half of the firms that are not in default are flagged.
PDS = {
    "stays": (0.30, 0.25),
    "mends": (0.20, 0.01),
    "fails": (0.19, None),
    "merges": (0.18, None),
    "silent": (0.17, None),
    "defaults": (0.16, 0.60),
    "weakens": (0.02, 0.20),
    "cured": (0.50, 0.15),
    "founded": (None, 0.10),
    "sound_1": (0.01, 0.02),
    "sound_2": (0.01, 0.02),
    "sound_3": (0.01, 0.02),
    "gone_1": (0.01, None),
    "gone_2": (0.01, None),
}


def changes(demo, years=(2023, 2024)):
    rows = pd.DataFrame(PDS, [2023, 2024]).loc[list(years)].stack().dropna()
    rows = rows.rename_axis(["fiscal_year", "firm_id"]).reset_index(name="pd")
    samples = np.where(rows["fiscal_year"] == 2024, "latest", "out_of_time")
    firm_years = rows[["firm_id", "fiscal_year"]]
    warehouse = Warehouse(demo, flag_share=0.5).fill("core_firm_years", firm_years)
    warehouse.fill("firm_pds", rows.assign(sample=samples, is_champion=True))
    warehouse.fill("annual_pd_outcomes", firm_years.assign(is_in_default=rows["pd"] >= 0.5))
    warehouse.fill(
        "stg_firm_events",
        """
        firm_id,event,event_date
        fails,insolvency,2024-03-01
        merges,other_exit,2024-05-01
        silent,insolvency,2015-01-01
        """,
    )
    warehouse.fill("sector_thresholds", [{"indicator": "margin", "formula": "net_profit to sales"}])
    warehouse.fill(
        "warning_signals",
        """
        firm_id,fiscal_year,indicator,is_signal
        weakens,2023,margin,false
        weakens,2024,margin,true
        mends,2023,margin,true
        mends,2024,margin,false
        stays,2023,margin,true
        stays,2024,margin,true
        """,
    )
    warehouse.fill(
        "pd_drivers",
        """
        firm_id,driver_rank,contribution,label
        weakens,1,0.9,Debt to assets
        stays,1,0.4,EBITDA to liabilities
        """,
    )
    found = warehouse.run("watchlist_flags watchlist_changes")["watchlist_changes"]
    return found.set_index("firm_id")


def test_each_firm_that_came_stayed_or_left_has_its_reason(demo):
    assert changes(demo)["reason"].to_dict() == {
        "stays": "Still flagged: its PD went from 30.00% to 25.00%, and its rank from 1 to 1; "
        "what raises it most is EBITDA to liabilities.",
        "weakens": "New: its PD went from 2.00% to 20.00%, and its rank from 7 to 2; "
        "what raises it most is debt to assets; newly signalling: net profit to sales.",
        "cured": "New: it is out of default, but its PD of 15.00% ranks 3.",
        "founded": "New: its PD of 10.00% ranks 4, and it had none a year before.",
        "defaults": "Left: it fell into default, and its PD is 60.00%.",
        "mends": "Left: its PD went from 20.00% to 1.00%, and its rank from 2 to 8; "
        "no longer signalling: net profit to sales.",
        "fails": "Left: it entered insolvency proceedings in 2024.",
        "merges": "Left: it exited in 2024 with no recorded insolvency.",
        "silent": "Left: it has no usable accounts for fiscal 2024, so it cannot be judged.",
    }


def test_no_firm_is_called_new_without_an_earlier_list(demo):
    assert changes(demo, years=[2024])["status"].tolist() == ["first"] * 4


def test_the_watchlist_flags_the_riskiest_tenth_of_the_firms_that_are_not_in_default(demo):
    rows = demo["watchlist"]
    eligible = rows[~rows["is_in_default"]]
    flagged = eligible.nlargest(-(-len(eligible) // 10), "pd")
    assert set(rows.loc[rows["is_flagged"], "firm_id"]) == set(flagged["firm_id"])
    assert set(flagged["status"]) == {"new", "stayed"} and rows["is_in_default"].sum() > 50


@pytest.fixture(scope="module")
def judged(demo):
    """The champion's PDs out of time, with distress in that year and in the next."""
    distress = demo["firm_distress"].set_index(["firm_id", "year"])["is_distressed"].dropna()
    rows = demo["firm_pds"].query("is_champion and fiscal_year >= 2018 and sample != 'latest'")
    rows = rows.assign(year=rows["fiscal_year"] + 1)[["firm_id", "fiscal_year", "year", "pd"]]
    rows = rows.join(distress.astype(bool), on=["firm_id", "year"], how="inner")
    rows = rows.join(distress.astype(bool).rename("was"), on=["firm_id", "fiscal_year"])
    return rows.assign(is_new=rows["is_distressed"] & ~rows["was"])


def recalls(rows, score, counts):
    """Recall of all distress and of new, from flagging each year's count with the highest score."""
    by_year = rows.groupby("fiscal_year")[score]
    first, last = (by_year.rank(end, ascending=False) for end in ("min", "max"))
    chance = ((counts - first + 1) / (last - first + 1)).clip(0, 1)
    return [chance[rows[outcome]].mean() for outcome in ("is_distressed", "is_new")]


@pytest.mark.parametrize(
    ("indicator", "direction"), [("leverage", 1), ("debt_to_cashflow_1", 1), ("net_margin", -1)]
)
def test_signals_and_shares_are_compared_with_as_many_firms_by_pd(
    demo, judged, indicator, direction
):
    signals = demo["warning_signals"].query("indicator == @indicator and has_debt")
    rows = judged.merge(signals).astype({"is_signal": int}).eval(f"score = {direction} * value")
    years = rows.groupby("fiscal_year")["is_signal"]
    ours = demo["flag_performance"].query("indicator == @indicator")
    for chosen, score, counts in (
        ("rule == 'threshold'", "is_signal", years.transform("sum")),
        ("flag_share == 0.05", "score", -(-years.transform("size") // 20)),
        ("flag_share == 0.5", "score", -(-years.transform("size") // 2)),
    ):
        found = ours.query(chosen)[["recall", "recall_of_new", "pd_recall", "pd_recall_of_new"]]
        expected = recalls(rows, score, counts) + recalls(rows, "pd", counts)
        np.testing.assert_allclose(found.to_numpy(), [expected])


def test_the_watchlists_record_leaves_out_firms_in_default(demo, judged):
    labels = demo["default_labels"].query("definition == 'past_due_30' and is_default == True")
    keys = pd.MultiIndex.from_frame(judged[["firm_id", "fiscal_year"]])
    rows = judged[~keys.isin(pd.MultiIndex.from_frame(labels[["firm_id", "year"]]))]
    counts = -(-rows.groupby("fiscal_year")["pd"].transform("size") // 10)
    ours = demo["flag_performance"].query("rule == 'watchlist' and flag_share == 0.1")
    np.testing.assert_allclose(ours[["recall", "recall_of_new"]], [recalls(rows, "pd", counts)])
