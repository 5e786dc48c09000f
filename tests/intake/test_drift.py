import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def years(block):
    """The filings that were planted sound, with the last version of those sent again."""
    filings = block.inputs["statements"].query("fault in ['', 'sent_twice', 'restated']")
    return filings.sort_values("filed_on").drop_duplicates(["firm_id", "fiscal_year"], keep="last")


def assert_drift(demo, kind, measure, values, scale):
    rows = demo["vintage_drift"].set_index(["kind", "measure", "vintage"]).sort_index()
    expected = {
        "value": values,
        "previous_vintage": values.index.to_series().shift(),
        "previous_value": values.shift(),
        "shift": values.diff() / scale,
    }
    ours = rows.loc[kind, measure]
    assert list(ours.index) == list(values.index)
    np.testing.assert_allclose(ours[list(expected)], pd.DataFrame(expected), atol=1e-4)


def test_the_number_of_firms_shifts_in_proportion_to_the_vintage_before(demo, years):
    firms = years.groupby("fiscal_year").size()
    assert_drift(demo, "firms", "firms", firms, firms.shift())


@pytest.mark.parametrize(
    "account",
    ["sales", "operating_profit", "net_profit", "financial_costs", "financial_debt", "cash"],
)
def test_the_share_reporting_an_account_is_that_of_the_filings(demo, years, account):
    shares = years[account].notna().groupby(years["fiscal_year"]).mean()
    assert_drift(demo, "share_reporting", account, shares, 1)


@pytest.mark.parametrize(
    ("ratio", "formula"),
    [
        ("log_assets", "log(total_assets)"),
        ("asset_turnover", "sales / total_assets"),
        ("operating_margin", "operating_profit / sales"),
        ("roa", "net_profit / total_assets"),
        ("debt_to_assets", "financial_debt / total_assets"),
        ("interest_cover", "operating_profit / financial_costs"),
    ],
)
def test_a_median_shifts_in_the_earlier_interquartile_range(demo, years, ratio, formula):
    values = years.eval(formula)
    by_year = values.where(np.isfinite(values)).groupby(years["fiscal_year"])
    spread = by_year.quantile(0.75) - by_year.quantile(0.25)
    assert_drift(demo, "median", ratio, by_year.median(), spread.shift())
