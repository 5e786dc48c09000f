import pandas as pd
import pytest
import statsmodels.api as sm

from firmstress.demo import truth
from firmstress.scenario.regressions import fit_equations
from firmstress.warehouse.settings import Settings


def true_coefficients():
    common = {
        "sales": truth.SALES_COEFFICIENTS,
        "leverage": truth.LEVERAGE_COEFFICIENTS,
        "costs": truth.COSTS_COEFFICIENTS | {"constant": truth.COSTS_CONSTANT},
    }
    values = {(eq, term, "all"): b for eq, terms in common.items() for term, b in terms.items()}
    for sector in truth.SECTORS:
        values["sales", "constant", sector.name] = sector.sales_constant
        values["sales", "gdp_growth", sector.name] = sector.gdp_elasticity
        values["leverage", "constant", sector.name] = truth.LEVERAGE_CONSTANT
        values["costs", "log_sales_change", sector.name] = sector.cost_elasticity
    return pd.Series(values)


def test_the_regressions_recover_the_true_coefficients_and_winsorising_bends_them_little(demo):
    expected, keys = true_coefficients(), ["equation", "term", "sector"]
    panel = demo.table("main_internal.scenario_regression_panel")
    plain = fit_equations(panel, Settings(winsor_share=0)).to_pandas().set_index(keys)
    plain = plain.loc[expected.index]
    assert ((plain["estimate"] - expected) / plain["std_error"]).abs().max() < 4
    published = demo["regression_coefficients"].set_index(keys).loc[expected.index]
    gaps = (published["estimate"] - expected).abs()
    assert ((gaps < 4 * published["std_error"]) | (gaps < 0.05 * expected.abs())).all()


def test_the_table_shows_the_coefficients_as_table_a1_does(demo):
    table = demo["regression_table"].set_index("variable")
    lagged = table.loc["Lagged dependent variable"].drop(["position", "is_synthetic"])
    assert [float(cell.split("***")[0]) for cell in lagged] == pytest.approx(
        [-0.07, 0.73, -0.49], abs=0.02
    )
    assert table.loc["Sector x GDP growth"].iloc[1:4].tolist() == ["Yes", "No", "No"]


def test_the_sector_lines_are_those_of_statsmodels(demo):
    rows = demo["sector_sales_cycles"].query("sector == 'mining'")
    fit = sm.OLS(rows["mean_log_sales_change"], sm.add_constant(rows["gdp_growth"])).fit()
    ours = rows.iloc[0][["intercept", "slope", "slope_std_error"]].tolist()
    assert ours == pytest.approx([*fit.params, fit.bse.iloc[1]])
