import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from running import firmstress_build, real_data

ACCOUNTS = {
    "Ticker Symbol": "firm_id",
    "Period Ending": "period_end",
    "Total Assets": "total_assets",
    "Total Liabilities": "total_liabilities",
    "Total Current Liabilities": "current_liabilities",
    "Long-Term Debt": "long_term_debt",
    "Cash and Cash Equivalents": "cash",
    "Net Income": "net_profit",
}
SPOILT = {"IBM": "stale_price", "HD": "short_price_history", "KO": "no_debt", "PG": "no_market_cap"}


@pytest.fixture(scope="module")
def dow(tmp_path_factory):
    """The Dow's firms, three of them spoilt on purpose, and their prices."""
    folder, source = tmp_path_factory.mktemp("dow"), real_data("dow")
    filed = pd.read_csv(source / "fundamentals.csv")
    statements = filed[list(ACCOUNTS)].rename(columns=ACCOUNTS)
    statements.loc[statements["firm_id"] == "KO", ["current_liabilities", "long_term_debt"]] = 0
    statements.to_csv(folder / "statements.csv", index=False)

    wide = pd.read_csv(source / "prices.csv", index_col="date")
    wide.loc["2015-11-01":, "IBM"] = wide.loc[:"2015-11-01", "IBM"].iloc[-1]
    wide.loc[:"2015-11-15", "HD"] = None
    prices = wide.melt(var_name="firm_id", value_name="price", ignore_index=False).dropna()
    shares = filed.groupby("Ticker Symbol")["Estimated Shares Outstanding"].median()
    prices["market_cap"] = prices["price"] * prices["firm_id"].map(shares)
    prices.to_csv(folder / "prices.csv")
    pd.DataFrame({"year": range(2011, 2017), "policy_rate": 0.1}).to_csv(
        folder / "macro.csv", index=False
    )

    words = ["--data", ".", "--", "--select", "+risk_factors", "--indirect-selection", "cautious"]
    rows = firmstress_build(folder / "out", *words).succeeded().table("risk_factors")
    rows = rows[(rows["basis"] == "market") & (rows["month"].astype(str) == "2015-12-31")]
    return rows.set_index("firm_id"), wide[statements["firm_id"].unique()]


def test_blue_chips_are_far_from_default(dow):
    solved = dow[0].dropna(subset="distance_to_default")
    assert len(solved) > 20 and solved["distance_to_default"].between(3, 25).all()
    assert (solved["asset_volatility"] < 0.35).all()


def test_a_bad_price_or_no_debt_gives_a_flagged_gap(dow):
    rows = dow[0].loc[list(SPOILT)]
    assert rows["missing_reason"].to_dict() == SPOILT
    assert rows["distance_to_default"].isna().all()


def test_idiosyncratic_volatility_is_that_of_a_regression_on_the_market(dow):
    rows, prices = dow
    returns = np.log(prices).diff().loc["2015-01-01":]
    fit = sm.OLS(returns["CAT"], sm.add_constant(returns.mean(axis=1))).fit()
    expected = np.sqrt(fit.scale * len(returns) * 365.25 / 365)
    assert rows.loc["CAT", "idiosyncratic_volatility"] == pytest.approx(expected)
