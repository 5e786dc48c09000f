import numpy as np
import pandas as pd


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
