import numpy as np
import pandas as pd
import pytest

from firmstress.scenario.commodity import generate_scenarios
from firmstress.scenario.equations import equations_from_table
from firmstress.scenario.regressions import SCHEMA
from firmstress.scenario.supplied import with_supplied
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from simulating import firm, run, steady


def shocked(years=1, **shocks):
    return steady(years, is_static=True, gdp_growth=np.nan, **shocks)


def test_a_direct_shock_needs_no_equation_and_is_a_gap_to_the_unshocked_level():
    path = shocked(3, sales_shock=[-0.15, -0.15, 0], rate_shock=[0.02, 0, 0], spread_shock=0.01)
    years = run([firm()], path, {})
    assert list(years["sales"]) == pytest.approx([850, 850, 1000])
    assert list(years["operating_costs"]) == pytest.approx([900 * 0.85**0.8] * 2 + [900])
    assert list(years["financial_costs"]) == pytest.approx([24.8, 21.6, 21.6])
    assert years["is_cost_elasticity_assumed"].all() and not years["has_imputed_lags"].any()


def test_each_sector_takes_its_own_shock_and_its_estimated_elasticity():
    path = pd.concat(
        [shocked(sector="trade", sales_shock=-0.1), shocked(sector="services", sales_shock=-0.5)]
    )
    years = run(
        [firm(firm_id="a"), firm(firm_id="b", sector="services")], path.assign(cost_shock=0.1)
    )
    assert list(years["sales"]) == pytest.approx([900, 500])
    assert list(years["operating_costs"]) == pytest.approx([810 * 1.1, 900 * 1.1])


def test_a_depreciation_raises_debt_and_cuts_equity_but_costs_no_cash():
    firms = [firm(firm_id="a", foreign_currency_debt=100), firm(firm_id="b")]
    years = run(firms, shocked(2, exchange_rate_shock=0.3), {}, tax_rate=0)
    exposed = years.loc["a"]
    assert list(exposed["financial_debt"]) == pytest.approx([230, 230])
    assert list(exposed["net_profit"]) == pytest.approx([100 - 23 - 30, 100 - 23])
    assert list(exposed["net_cash"]) == pytest.approx([50 + 77, 50 + 154])
    assert years["is_currency_debt_unknown"].tolist() == [False, False, True, True]


def supplied(*rows):
    table = pd.DataFrame(rows, columns=["equation", "term", "sector", "estimate"])
    table = table.assign(source_file="coefficients.csv", source_row=range(2, len(rows) + 2))
    return with_supplied(SCHEMA.empty_table(), table, pd.DataFrame([firm()]), 0.01).to_pandas()


def test_a_supplied_sales_equation_alone_carries_a_macro_scenario():
    table = supplied(("sales", "gdp_growth", None, 1), ("sales", "gdp_growth", "trade", 2))
    year = run([firm()], steady(1, gdp_growth=-0.05), equations_from_table(table)).iloc[0]
    assert (year["sales"], year["financial_debt"]) == pytest.approx((1000 * np.exp(-0.1), 200))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("sale", "constant", None, 1), "'sale' is no equation"),
        (("sales", "gdp", None, 1), "has no term 'gdp'"),
        (("sales", "gdp_growth", None, None), "estimate is empty"),
        (("sales", "constant", None, 1), "given twice"),
        (("sales", "constant", "trde", 1), "no firm is in the sector 'trde'"),
        (("sales", "gdp_growth", "trade", 1), "no value for the other sectors"),
    ],
)
def test_a_faulty_coefficient_is_named_by_its_row(row, message):
    with pytest.raises(UserError, match=f"coefficients.csv, row 3: .*{message}"):
        supplied(("sales", "constant", None, 0), row)


def oil_economy(years=400):
    """Oil moves growth by 5 points and the currency by -0.2 per log unit. Growth persists."""
    rng = np.random.default_rng(0)
    oil = np.r_[rng.normal(4, 0.3, years - 1), 4.6]
    moves, growth = np.diff(oil, prepend=4), np.full(years, 2.0)
    for year in range(1, years):
        growth[year] = 1 + 0.5 * growth[year - 1] + 5 * moves[year] + rng.normal(0, 0.01)
    currency = np.exp(np.cumsum(-0.2 * moves + rng.normal(0, 1e-3, years)))
    table = {"gdp_growth": growth, "exchange_rate": currency, "oil_price": np.exp(oil)}
    return pd.DataFrame(table).assign(year=range(2021 - years, 2021)).melt("year")


def generate(history, **shock):
    written = pd.DataFrame(
        {"scenario": "base", "sector": "all", "horizon": [1, 2, 3] * 2}
        | {"variable": ["gdp_growth"] * 3 + ["policy_rate"] * 3, "value": [3.0] * 3 + [7.0] * 3}
    )
    settings = Settings(commodity_scenarios={"oil": {"variable": "oil_price"} | shock})
    return generate_scenarios(history, written, 2020, settings).to_pandas()


def test_the_var_adds_the_true_effect_of_the_price_to_the_baseline():
    history = oil_economy()
    paths = generate(history, baseline="base").pivot(index="horizon", columns="variable")["value"]
    target = history.query("variable == 'oil_price'")["value"].quantile(0.25)
    step = 5 * (np.log(target) - 4.6) / 2
    assert list(paths["oil_price"][1:]) == pytest.approx([target, target])
    assert list(paths["gdp_growth"] - 3) == pytest.approx([step, 1.5 * step, 0.75 * step], rel=0.01)
    assert (paths["policy_rate"] == 7).all()


def test_without_a_baseline_the_vars_own_forecast_is_published_beside_the_shock():
    history = oil_economy()
    rows = generate(history).query("horizon == 2 and variable != 'gdp_growth'")
    last = rows.pivot(index="variable", columns="scenario", values="value")
    change = np.log(last["oil"] / last["oil_baseline"])
    assert change["exchange_rate"] == pytest.approx(-0.2 * change["oil_price"], rel=0.02)


@pytest.mark.parametrize(
    ("years", "shock", "message"),
    [
        (8, {}, "for the 13 years up to 2020"),
        (40, {"variable": "copper_price"}, "copper_price in macro"),
        (40, {"variable": "exchange_rate"}, "a commodity's price as variable"),
        (40, {"baseline": "other"}, "scenario named other"),
        (40, {"baseline": "base", "years": 4}, "for all 4 years"),
    ],
)
def test_a_scenario_that_cannot_be_generated_says_what_to_supply(years, shock, message):
    assert message in generate(oil_economy(years), **shock)["problem"].item()


@pytest.mark.parametrize(
    ("variable", "values"),
    [
        ("gdp_growth", [2.0] * 39 + [3.0]),
        ("exchange_rate", [1.0] * 39 + [2.0]),
        ("exchange_rate", 1.05 ** np.arange(40)),
    ],
    ids=["steady growth", "a peg that has just broken", "a crawling peg"],
)
def test_a_var_with_no_unique_solution_gives_no_scenario(variable, values):
    history = oil_economy(40)
    history.loc[history["variable"] == variable, "value"] = values
    assert "all varying" in generate(history)["problem"].item()
