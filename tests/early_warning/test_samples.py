import pandas as pd
import pytest

CRITERIA = ["insolvent", "with_capital_loss", "with_weak_rating", "past_due"]


@pytest.fixture(scope="module")
def distress(demo, block):
    """Each criterion by firm and year, for the year of each statement and the next."""
    accounts = demo["firm_years"].rename(columns={"fiscal_year": "year"})
    keys = accounts[["firm_id", "year"]]
    keys = pd.concat([keys, keys.assign(year=keys["year"] + 1)]).query("year <= 2024")
    index = pd.MultiIndex.from_frame(keys.drop_duplicates())

    events = block.inputs["firm_events"].pivot(
        index="firm_id", columns="fiscal_year", values="event"
    )
    events = events.reindex(columns=range(2000, 2025))
    is_open = (events.ffill(axis=1) == "insolvency") | (events == "recovery")
    loans = block.inputs["loans"]
    by_year = loans.assign(
        with_weak_rating=loans["rating"] != "A", past_due=loans["days_past_due"] > 30
    ).groupby(["firm_id", loans["as_of"].dt.year])
    found = by_year[["with_weak_rating", "past_due"]].any().reindex(index, fill_value=False)
    has_lost = accounts.set_index(["firm_id", "year"]).eval("equity < paid_in_capital / 2")
    return found.assign(
        insolvent=is_open.stack().reindex(index, fill_value=False),
        with_capital_loss=has_lost.reindex(index, fill_value=False),
        distressed=lambda rows: rows[CRITERIA].any(axis=1),
    )


def test_each_years_distress_is_counted_from_the_events_loans_and_accounts(demo, distress):
    by_year = distress.groupby("year")
    expected = by_year.sum().assign(
        firms=by_year.size(), share_distressed=by_year["distressed"].mean()
    )
    ours = demo["distress_summary"].set_index("year")[expected.columns]
    pd.testing.assert_frame_equal(ours, expected, check_dtype=False, check_index_type=False)


@pytest.mark.parametrize(
    ("indicator", "numerator", "denominator", "direction"),
    [
        ("debt_ratio", "financial_debt", "total_assets", 1),
        ("leverage", "total_assets", "equity", 1),
        ("debt_to_cashflow_1", "financial_debt", "operating_cash_flow", 1),
        ("debt_to_cashflow_2", "total_liabilities", "operating_cash_flow", 1),
        ("debt_to_cashflow_3", "financial_debt", "sales", 1),
        ("net_margin", "net_profit", "sales", -1),
    ],
)
def test_a_sample_pairs_last_years_trimmed_ratio_with_this_years_distress(
    demo, distress, indicator, numerator, denominator, direction
):
    rows = demo["firm_years"].query("financial_debt > 0")
    is_worst = rows[denominator] <= 0
    rows = rows.assign(
        year=rows["fiscal_year"] + 1,
        direction=direction,
        value=(rows[numerator] / rows[denominator]).mask(is_worst, direction * 1e15),
        is_worst_case=is_worst,
    )
    cells = rows.groupby(["year", "sector"])["value"]
    tail = cells.transform("size") // 100
    rows = rows[(cells.rank("max") > tail) & (cells.rank("max", ascending=False) > tail)]
    expected = rows.join(
        distress["distressed"].rename("is_distressed"), on=["firm_id", "year"], how="inner"
    )
    ours = demo["threshold_samples"].query("indicator == @indicator")
    ours = ours.drop(columns=["indicator", "is_synthetic"]).reset_index(drop=True)
    expected = expected[ours.columns].sort_values(["year", "firm_id"], ignore_index=True)
    pd.testing.assert_frame_equal(ours, expected, check_dtype=False, rtol=1e-9)


def test_a_firm_counts_as_without_outliers_when_it_is_in_every_indicators_sample(demo):
    indebted = demo["firm_years"].query("financial_debt > 0").groupby("fiscal_year").size()
    samples = demo["threshold_samples"].groupby(["year", "firm_id"]).size()
    untrimmed = (samples == 6).groupby("year").sum()
    ours = demo["distress_summary"].set_index("year")
    assert ours["indebted_firms"].to_dict() == indebted.to_dict()
    assert ours["indebted_firms_without_outliers"].iloc[:-1].tolist() == untrimmed.tolist()
