"""The slopes on GDP that stand in for those that a short panel cannot give."""

import numpy as np
import pandas as pd
import pytest

from firmstress.scenario.equations import equations_from_table
from firmstress.scenario.reference import with_reference
from firmstress.scenario.regressions import SCHEMA
from firmstress.warehouse.frames import stack
from fit_reference_sensitivities import average
from simulating import REFERENCE_SLOPES, firm, run, steady

SLOPE = REFERENCE_SLOPES.query("channel == 'sales'").set_index("sector")["estimate"]
FIRMS = [
    firm(firm_id="builder", sector="Construction", market_value=500),
    firm(firm_id="other", sector="Toys", market_value=np.nan),
    firm(firm_id="loser", sector="Toys", operating_costs=1600, operating_profit=-600),
]


def borrowed(own=(), growth=()):
    history = pd.DataFrame({"year": range(len(growth)), "gdp_growth": np.array(growth, float)})
    rows = pd.DataFrame(own, columns=["equation", "term", "sector", "estimate", "median"])
    table = with_reference(stack([rows], SCHEMA), REFERENCE_SLOPES, pd.DataFrame(FIRMS), history)
    return table.to_pandas()


def year_one(table, **drivers):
    equations = equations_from_table(table)
    return run(FIRMS, steady(1, **drivers), equations).xs(1, level="horizon")


@pytest.mark.parametrize(("growth", "ordinary"), [([], 0.02), ([-0.09], 0.02), ([0.06] * 5, 0.06)])
def test_sales_follow_the_gap_to_ordinary_growth_by_sector(growth, ordinary):
    table = borrowed(growth=growth)
    calm, slump = (year_one(table, gdp_growth=ordinary - gap) for gap in (0, 0.05))
    np.testing.assert_allclose(calm[["sales", "operating_profit"]].loc["other"], [1000, 100])
    expected = 1000 * np.exp(-0.05 * SLOPE[["construction", "all"]])
    np.testing.assert_allclose(slump.loc[["builder", "other"], "sales"], expected)
    assert (slump["operating_profit"] <= calm["operating_profit"] + 1e-9).all()
    assert slump["has_average_coefficients"].to_dict() == {
        "builder": False,
        "loser": True,
        "other": True,
    }


def test_a_loss_halves_each_year_even_after_a_write_off_that_dwarfs_sales():
    def loser(name, costs):
        profit = 1000 - costs
        return firm(
            firm_id=name,
            operating_costs=costs,
            operating_profit=profit,
            financial_costs=0,
            financial_debt=0,
            pretax_profit=profit - 40,
            net_cash=9000,
            total_assets=10_000,
        )

    firms = [loser("trader", 1080), loser("driller", 3000), loser("sound", 900)]
    path = steady(2, gdp_growth=0.02, do_losses_fade=True)
    years = run(firms, path, equations_from_table(borrowed()))[
        ["operating_profit", "pretax_profit"]
    ]
    np.testing.assert_allclose(years.loc["trader"], [[-40, -60], [-20, -30]])
    np.testing.assert_allclose(years.loc["driller"], [[-1000, -1020], [-500, -510]])
    np.testing.assert_allclose(years.loc["sound"], [[100, 60]] * 2)


def test_market_values_follow_the_stock_index():
    crash = year_one(borrowed(), stock_return=-0.5)
    slope = REFERENCE_SLOPES.set_index("channel").loc["market_value", "estimate"]
    assert crash.loc["builder", "market_value"] == pytest.approx(500 * 0.5**slope)


def test_a_sales_equation_of_the_users_is_left_alone():
    assert len(borrowed([("sales", "gdp_growth", "all", 1.0, 0.0)])) == 1


def test_sales_keep_the_trend_that_estimated_costs_have():
    costs = [("costs", "log_sales_change", "all", 0.5, 0.08), ("costs", "constant", "all", 0.04, 0)]
    calm = year_one(borrowed(costs), gdp_growth=0.02).loc["other"]
    assert calm["operating_profit"] / calm["sales"] == pytest.approx(0.1)


def test_the_script_averages_countries_and_keeps_each_sectors_ratio():
    def build(**by_sector):
        return pd.DataFrame(
            (f"draws_{name}", sector, slope, slope + 1.644854 * 0.5)
            for name in (
                *(f"{each}_to_gdp_growth" for each in ("sales", "margin", "write_offs")),
                "market_value_to_stock_return",
            )
            for sector, slope in by_sector.items()
        ).set_axis(["sensitivity", "sector", "estimate", "upper_90_by_year"], axis="columns")

    sales = average([build(all=3), build(all=1, mining=2, other=9)]).query("channel == 'sales'")
    assert sales[["sector", "estimate", "std_error"]].to_numpy().tolist() == [
        ["all", 2, 1.5],
        ["mining", 4, 1.5],
    ]
