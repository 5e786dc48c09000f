from dataclasses import replace

import pandas as pd
import pytest

import stressing
from firmstress.stress.paths import Path


@pytest.fixture(scope="module")
def projector(demo):
    """Without PDs, since the demo's default is arrears, which remove no firm."""
    return replace(stressing.headline_of(demo)[0].keeping(10**6), scoring=None)


def shares_with_thin_cover(projector, **drivers):
    """Of the survivors' debt, in each of two years."""
    path = Path(pd.DataFrame({"horizon": [1, 2]} | drivers))
    firms = pd.concat(projector.years(path, {}))
    debt = firms["financial_debt"] * firms["survival"]
    is_thin = firms.eval("financial_costs > 0 and operating_profit < 2 * financial_costs")
    return (debt * is_thin).groupby(firms["horizon"]).sum() / debt.groupby(firms["horizon"]).sum()


def test_a_path_written_by_hand_gives_the_adverse_scenarios_published_shares(demo, projector):
    """This ties the next test's arithmetic to the headline."""
    index = demo["scenario_values"].query("scenario != 'baseline' and variable == 'stock_index'")
    returns = index.set_index("year")["value"].sort_index().pct_change().loc[2025:2026]
    shares = shares_with_thin_cover(
        projector,
        gdp_growth=[-0.04, -0.015],
        policy_rate_change=[0.03, 0.04],
        stock_return=returns.to_numpy(),
    )
    rows = demo["stress_summary"].query("scenario == 'adverse' and sector == 'all'")
    published = rows.set_index("horizon")["share_of_debt_with_thin_cover"]
    assert shares.tolist() == pytest.approx(published.loc[1:2].tolist())


@pytest.mark.parametrize(("growth", "rise"), [(0.02, 0), (-0.02, 0.04), (-0.08, 0.06)])
def test_a_point_of_the_grid_is_that_economy_kept_up_for_two_years(demo, projector, growth, rise):
    shares = shares_with_thin_cover(projector, gdp_growth=growth, policy_rate_change=rise)
    row = demo["reverse_stress_grid"].set_index(["gdp_growth", "policy_rate_change"])
    row = row.loc[growth, rise]
    assert row["peak_value"] == pytest.approx(shares.max())
    assert row["peak_horizon"] == shares.idxmax()
    assert row["is_breached"] == (shares.max() > 0.6)


def test_each_step_to_lower_growth_or_higher_rates_puts_more_debt_at_risk(demo):
    grid = demo["reverse_stress_grid"].pivot(
        index="gdp_growth", columns="policy_rate_change", values="peak_value"
    )
    assert list(grid.index) == [-0.08, -0.06, -0.04, -0.02, 0, 0.02]
    assert list(grid.columns) == [0, 0.02, 0.04, 0.06]
    assert (grid.diff().iloc[1:] < 0).all(axis=None)
    assert (grid.T.diff().iloc[1:] > 0).all(axis=None)
