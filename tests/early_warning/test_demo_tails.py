import numpy as np
import pandas as pd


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
