from math import exp

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from firmstress.scenario.equations import Equation, Term
from simulating import EQUATIONS, RECESSION, firm, run, steady

THREE_FIRMS = [
    firm(firm_id="sound", pretax_profit=85),  # 5 of financial income
    firm(
        firm_id="strained",
        sector="services",
        sales=500,
        operating_costs=470,
        operating_profit=30,
        financial_costs=24,
        pretax_profit=6,
        net_cash=10,
        financial_debt=300,
        total_liabilities=450,
        total_assets=500,
    ),
    firm(
        firm_id="debt_free",
        sales=200,
        operating_costs=190,
        operating_profit=12,  # 2 of other operating income
        financial_costs=3,
        pretax_profit=9,
        net_cash=-20,
        financial_debt=0,
        total_liabilities=40,
        total_assets=100,
    ),
]

# Worked out with a tax rate of 25%, 80% of debt at variable rates and 6% on first debt.
# The policy rate adds 0.8 * 2.5% = 2% to rates in year 1, and 4% in year 2.
WORKED_EXAMPLE = {
    ("sound", 1): {
        "operating_profit": 90,  # 900 - 810
        "financial_costs": 24,  # (1) 200 * (10% + 2%)
        "pretax_profit": 71,  # 90 - 24 + 5
        "taxes": 17.75,  # (2)
        "net_profit": 53.25,  # (3)
        "equity": 653.25,  # (4)
        "financial_debt": 200,  # (7) gives 200, the regression (0.1 + 0.5 * 0.2) * 1000
        "net_cash": 103.25,  # (6)
        "total_liabilities": 400,  # (8)
        "total_assets": 1053.25,  # (9)
    },
    ("sound", 2): {
        "operating_profit": 90,
        "financial_costs": 28,  # 200 * (10% + 4%)
        "pretax_profit": 67,
        "taxes": 16.75,
        "net_profit": 50.25,
        "equity": 703.5,
        "financial_debt": 205.325,  # mean of 200 and 0.2 * 1053.25
        "net_cash": 158.825,  # 103.25 + 50.25 + 5.325
        "total_liabilities": 405.325,
        "total_assets": 1108.825,
    },
    ("strained", 1): {
        "operating_profit": -20,  # 450 - 470
        "financial_costs": 30,  # 300 * (8% + 2%)
        "pretax_profit": -50,
        "taxes": 0,
        "net_profit": -50,
        "equity": 0,
        "financial_debt": 270,  # mean of 300 + 40 and (0.1 + 0.5 * 0.6) * 500
        "net_cash": -70,  # 10 - 50 - 30
        "total_liabilities": 420,
        "total_assets": 420,
    },
    ("strained", 2): {
        "operating_profit": -20,
        "financial_costs": 32.4,  # 270 * (8% + 4%)
        "pretax_profit": -52.4,
        "taxes": 0,
        "net_profit": -52.4,
        "equity": -52.4,
        "financial_debt": 273.9,  # mean of 270 + 122.4 and (0.1 + 0.5 * 270 / 500) * 420
        "net_cash": -118.5,  # -70 - 52.4 + 3.9
        "total_liabilities": 423.9,
        "total_assets": 371.5,
    },
    ("debt_free", 1): {
        "operating_profit": 11,  # 180 - 171 + 2
        "financial_costs": 3,  # all fixed
        "pretax_profit": 8,
        "taxes": 2,
        "net_profit": 6,
        "equity": 66,
        "financial_debt": 12,  # mean of 14 and 0.1 * 100
        "net_cash": -2,  # -20 + 6 + 12
        "total_liabilities": 52,
        "total_assets": 118,
    },
    ("debt_free", 2): {
        "operating_profit": 11,
        "financial_costs": 4.2,  # 3 + 12 * (6% + 4%)
        "pretax_profit": 6.8,
        "taxes": 1.7,
        "net_profit": 5.1,
        "equity": 71.1,
        "financial_debt": 15.44,  # mean of 12 and (0.1 + 0.5 * 0.12) * 118
        "net_cash": 6.54,  # -2 + 5.1 + 3.44
        "total_liabilities": 55.44,
        "total_assets": 126.54,
    },
}


@pytest.mark.parametrize("row", WORKED_EXAMPLE, ids=str)
def test_three_firms_match_the_worked_example_equation_by_equation(row):
    expected = WORKED_EXAMPLE[row]
    assert run(THREE_FIRMS).loc[row, list(expected)].to_dict() == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("rule", "debt", "cash"),
    [
        ("printed", [240, 290, 350], [-40, -50, -60]),
        ("shortfall", [240, 250, 260], [0, 0, 0]),
        ("deterioration", [210, 220, 230], [-30, -30, -30]),
    ],
)
def test_only_the_printed_rule_borrows_the_same_shortfall_again(rule, debt, cash):
    losing_ten_a_year = firm(net_cash=-30, financial_costs=0, pretax_profit=-10)
    result = run([losing_ten_a_year], steady(3), borrowing_rule=rule, debt_regression_weight=0)
    assert list(result["financial_debt"]) == pytest.approx(debt)
    assert list(result["net_cash"]) == pytest.approx(cash)


def test_an_impossible_rate_is_bounded_and_the_rest_is_a_fixed_cost():
    result = run([firm(financial_debt=10, financial_costs=30)], steady(2), debt_regression_weight=1)
    debt = result["financial_debt"].iloc[0]
    assert list(result["financial_costs"]) == pytest.approx([30, 25 + 0.5 * debt])
    assert result["is_rate_bounded"].all()


def test_a_falling_policy_rate_never_makes_interest_negative():
    result = run([firm(financial_costs=2)], steady(1, policy_rate_change=-0.05))
    assert result["financial_costs"].item() == 0


def test_unreported_interest_and_tax_are_flagged_and_leave_net_profit_as_observed():
    row = run([firm(financial_costs=np.nan, pretax_profit=np.nan)], steady(1)).iloc[0]
    assert (row["financial_costs"], row["net_profit"]) == pytest.approx((12, 60))
    assert row["is_rate_assumed"] and row["is_pretax_profit_implied"]


def test_a_missing_lag_takes_the_median_and_an_extreme_one_the_limit():
    persistent = Term(1, lower_limit=-0.2, upper_limit=0.2, median=0.05)
    equations = EQUATIONS | {"sales": Equation({"lag_log_sales_change": persistent})}
    firms = [
        firm(firm_id="new", log_sales_change=np.nan, lagged_assets=np.nan),
        firm(firm_id="soaring", log_sales_change=3),
    ]
    result = run(firms, steady(1), equations)
    assert list(result["sales"]) == pytest.approx([1000 * exp(0.05), 1000 * exp(0.2)])
    assert list(result["has_imputed_lags"]) == [True, False]


def test_a_firm_that_does_not_live_on_sales_is_held_flat():
    result = run([firm(sales=10, operating_costs=100, operating_profit=-90)])
    assert list(result["sales"]) == [10, 10]
    assert result["is_activity_held"].all()


def test_a_firm_that_loses_sales_to_a_shock_is_not_called_held():
    loss_maker = firm(sales=10, operating_costs=100, operating_profit=-90)
    row = run([loss_maker], steady(1, sales_shock=-0.15)).iloc[0]
    assert (row["sales"], row["operating_costs"]) == pytest.approx((8.5, 100))
    assert row["is_cost_elasticity_zero"] and not row["is_activity_held"]


def test_dearer_costs_do_not_help_a_firm_whose_costs_are_negative():
    holding = firm(sales=10, operating_costs=-190, operating_profit=200)
    assert run([holding], steady(1, cost_shock=0.1))["operating_profit"].item() == 200


def test_costs_fall_by_no_more_than_the_sales_that_were_lost():
    row = run([firm(operating_costs=1400, operating_profit=-400)], steady(1, sales_shock=-0.15))
    assert row[["operating_costs", "operating_profit"]].iloc[0].tolist() == pytest.approx(
        [1250, -400]
    )


def test_by_default_the_regression_lends_nothing_to_a_firm_without_debt():
    debt_free = firm(financial_debt=0, financial_costs=0, pretax_profit=100)
    assert (
        run([debt_free], steady(3), borrowing_rule="deterioration")["financial_debt"] == 0
    ).all()


@given(st.floats(0.01, 1e9), st.floats(0.01, 0.9), st.floats(0.01, 0.9))
def test_borrowing_a_shortfall_leaves_exactly_no_cash(size, loss, cash):
    amounts = {name: size * value for name, value in firm().items() if not isinstance(value, str)}
    short = firm(**amounts | {"net_cash": 50 * size * cash, "pretax_profit": -size * (50 + loss)})
    assert run([short], steady(1), debt_regression_weight=0)["net_cash"].item() == 0


def test_a_sector_without_coefficients_takes_the_average_and_says_so():
    result = run([firm(firm_id="a", sector="mining"), firm(firm_id="b")]).xs(1, level="horizon")
    assert list(result["operating_costs"]) == pytest.approx([810, 810])
    assert list(result["has_average_coefficients"]) == [True, False]


@st.composite
def any_firms(draw):
    rows = []
    for number in range(draw(st.integers(1, 5))):
        assets = draw(st.floats(1e-3, 1e9))

        def share(low, high, assets=assets):
            return assets * draw(st.integers(100 * low, 100 * high)) / 100

        liabilities, sales, costs = share(0, 3), share(0, 5), share(0, 5)
        rows.append(
            firm(
                firm_id=str(number),
                sector=draw(st.sampled_from(["trade", "services", "unseen"])),
                total_assets=assets,
                total_liabilities=liabilities,
                financial_debt=liabilities * draw(st.integers(0, 100)) / 100,
                sales=sales,
                operating_costs=costs,
                operating_profit=sales - costs + share(-1, 1),
                financial_costs=draw(st.sampled_from([np.nan, 0, share(0, 1)])),
                pretax_profit=share(-5, 1),
                net_cash=share(-2, 1),
                lagged_assets=draw(st.sampled_from([np.nan, assets / 2, assets * 2])),
            )
        )
    return rows


@st.composite
def any_path(draw):
    years = draw(st.integers(1, 6))
    rates = st.lists(st.floats(-0.2, 0.2), min_size=years, max_size=years)
    return steady(years, gdp_growth=draw(rates), policy_rate_change=draw(rates))


any_settings = st.fixed_dictionaries(
    {
        "borrowing_rule": st.sampled_from(["shortfall", "deterioration", "printed"]),
        "debt_regression_weight": st.floats(0, 1),
        "tax_rate": st.floats(0, 0.6),
    }
)


@given(any_firms(), any_path(), any_settings)
def test_the_identities_hold_for_any_firm_and_scenario(firms, path, settings):
    result = run(firms, path, **settings)
    for start in firms:
        years = result.loc[start["firm_id"]]
        change = pd.concat([pd.DataFrame([start]), years]).select_dtypes(float).diff().iloc[1:]
        rounding = 1e-9 * max(years["total_liabilities"].max(), years["total_assets"].max())

        def close(left, right, rounding=rounding):
            return np.allclose(left, right, rtol=0, atol=rounding)

        assert close(years["total_assets"], years["total_liabilities"] + years["equity"])
        assert close(years["net_profit"], years["pretax_profit"] - years["taxes"])
        assert close(change["equity"], years["net_profit"])
        assert close(change["total_liabilities"], change["financial_debt"])
        if settings["borrowing_rule"] != "printed":
            assert close(change["total_assets"], change["net_cash"])
        assert (years["total_assets"] >= 0.1 * start["total_assets"] - rounding).all()
        assert (years[["financial_debt", "taxes"]] >= 0).all(axis=None)


@given(
    any_firms(),
    st.sampled_from(["sales_shock", "cost_shock", "rate_shock", "exchange_rate_shock"]),
    st.floats(0.01, 0.9),
    any_settings,
)
def test_an_adverse_shock_leaves_no_firm_better_off(firms, shock, size, settings):
    firms = [each | {"foreign_currency_debt": each["financial_debt"] / 2} for each in firms]
    settings |= {"debt_regression_weight": 0, "asset_floor": 1e-9}
    calm = run(firms, steady(1), **settings)
    hit = run(firms, steady(1, **{shock: -size if shock == "sales_shock" else size}), **settings)
    rounding = 1e-9 * calm[["total_assets", "total_liabilities", "sales"]].max(axis=1)
    for name in ("operating_profit", "net_profit", "equity"):
        assert (hit[name] <= calm[name] + rounding).all(), name
    more_cash = hit["net_cash"] - calm["net_cash"]
    assert (more_cash <= rounding)[~hit["is_at_asset_floor"]].all()


@given(any_firms())
def test_with_no_shock_a_firm_repeats_its_observed_year(firms):
    result = run(firms, steady(1))
    for start in firms:
        row = result.loc[start["firm_id"], 1]
        for account in ("operating_profit", "financial_costs", "pretax_profit"):
            if not np.isnan(start[account]):
                assert row[account] == pytest.approx(start[account], abs=1e-9 * row["total_assets"])


@given(any_firms(), any_path())
def test_a_firm_does_not_depend_on_other_firms_or_scenarios(firms, path):
    together = run(firms, pd.concat([RECESSION, path.iloc[::-1]]))
    alone = run(firms[:1], path)
    pd.testing.assert_frame_equal(together[together["scenario"] == "s"].loc[["0"]], alone)
