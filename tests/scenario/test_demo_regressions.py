import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats.mstats import winsorize

from firmstress.demo import truth
from firmstress.scenario.regressions import fit_equations
from firmstress.warehouse.settings import Settings
from lending import Warehouse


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


@pytest.mark.parametrize(
    ("sectors", "answer"),
    [([], "No"), (["unknown"], "No"), (["mining"], "No"), (["mining", "unknown"], "Yes")],
)
def test_the_table_claims_sector_terms_only_where_sectors_differ(demo, sectors, answer):
    terms = [("sales", "constant"), ("sales", "gdp_growth"), ("costs", "log_sales_change")]
    rows = [
        {"equation": equation, "term": term, "sector": sector}
        | {"is_supplied": False, "is_reference": False}
        for equation, term in terms
        for sector in ["all", *sectors]
    ]
    warehouse = Warehouse(demo).fill("regression_coefficients", rows).run("regression_table")
    lines = warehouse["regression_table"].query("variable.str.startswith('Sector')")
    assert lines["log_change_of_sales"].tolist() == [answer, answer, "No"]
    assert lines["log_change_of_costs"].tolist() == ["No", "No", answer]


def test_mean_leverage_is_winsorised_and_stands_beside_the_true_credit_boom(demo, economy):
    firms = demo["firm_years"].dropna(subset=["log_sales_change", "debt_to_assets"])
    firms = firms.assign(leverage=winsorize(firms["debt_to_assets"].to_numpy(), (0.01, 0.01)).data)
    firms = pd.concat([firms, firms.assign(sector="all")])
    expected = firms.groupby(["sector", "fiscal_year"])["leverage"].mean()
    ours = demo["sector_sales_cycles"].set_index(["sector", "year"])
    assert ours["mean_winsorised_debt_to_assets"].to_dict() == pytest.approx(expected.to_dict())
    boom = ours.loc["all", "credit_boom"]
    assert boom.tolist() == pytest.approx(economy.history.loc[boom.index, "credit_boom"].tolist())


def test_the_sector_lines_are_those_of_statsmodels(demo):
    rows = demo["sector_sales_cycles"].query("sector == 'mining'")
    fit = sm.OLS(rows["mean_log_sales_change"], sm.add_constant(rows["gdp_growth"])).fit()
    ours = rows.iloc[0][["intercept", "slope", "slope_std_error"]].tolist()
    assert ours == pytest.approx([*fit.params, fit.bse.iloc[1]])
