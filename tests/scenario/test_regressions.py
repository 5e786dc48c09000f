import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter

from firmstress.scenario.credit_cycle import SMOOTHING, credit_boom, one_sided_gap
from firmstress.scenario.equations import SPECIFICATIONS, equations_from_table
from firmstress.scenario.regressions import fit_equations
from firmstress.warehouse.settings import Settings

TERMS = {term for each in SPECIFICATIONS.values() for term in each.common_terms}
FIRM_TERMS = sorted(TERMS - {"constant", "credit_boom"})


@pytest.fixture
def panel():
    rng = np.random.default_rng(0)
    rows = 2000
    panel = pd.DataFrame(rng.normal(size=(rows, len(FIRM_TERMS))), columns=FIRM_TERMS).assign(
        firm_id=np.arange(rows) // 10,
        fiscal_year=np.arange(rows) % 10,
        sector=np.where(np.arange(rows) < 500, "a", "b"),
    )
    for name in ("gdp_growth", "credit_boom"):
        panel[name] = rng.normal(size=10)[panel["fiscal_year"]]
    for specification in SPECIFICATIONS.values():
        panel[specification.outcome] = rng.normal(size=rows) * (1 + panel["lag_log_assets"].abs())
    return panel


def fit(panel, **settings):
    return fit_equations(panel, Settings(**settings)).to_pandas()


def test_estimates_and_errors_equal_the_textbook_formulas(panel):
    terms = SPECIFICATIONS["leverage"].common_terms
    x = np.column_stack([panel[list(terms)], pd.get_dummies(panel["sector"], dtype=float)])
    y = panel["debt_to_lagged_assets"].to_numpy()
    bread = np.linalg.inv(x.T @ x)
    estimate = bread @ x.T @ y
    scores = x * (y - x @ estimate)[:, None]
    n, k = x.shape
    robust = n / (n - k) * bread @ scores.T @ scores @ bread
    yearly = pd.DataFrame(scores).groupby(panel["fiscal_year"]).sum().to_numpy()
    clustered = 10 / 9 * (n - 1) / (n - k) * bread @ yearly.T @ yearly @ bread

    table = fit(panel, winsor_share=0).set_index(["equation", "term", "sector"]).loc["leverage"]
    rows = table.loc[[(term, "all") for term in terms] + [("constant", "a"), ("constant", "b")]]
    np.testing.assert_allclose(rows["estimate"], estimate)
    np.testing.assert_allclose(rows["std_error"], np.sqrt(np.diag(robust)))
    np.testing.assert_allclose(rows["std_error_by_year"], np.sqrt(np.diag(clustered)))
    assert table.loc[("constant", "all"), "estimate"] == pytest.approx(estimate[-2:] @ [0.25, 0.75])


def test_predictions_from_the_stored_table_leave_residuals_that_cancel_in_each_sector(panel):
    sales = equations_from_table(fit(panel, winsor_share=0))["sales"]
    values = {name: panel[name].to_numpy() for name in panel}
    residual = panel["log_sales_change"] - sales.predict(values, pd.Categorical(panel["sector"]))
    for weight in (1, panel["gdp_growth"]):
        np.testing.assert_allclose((weight * residual).groupby(panel["sector"]).sum(), 0, atol=1e-8)


def test_one_wild_filing_does_not_move_the_estimates(panel):
    wild = panel.copy()
    wild.loc[0, ["lag_debt_to_lagged_assets", "debt_to_lagged_assets"]] = 1e6
    np.testing.assert_allclose(fit(wild)["estimate"], fit(panel)["estimate"], atol=0.03)


def test_a_thin_sector_gets_no_coefficients_of_its_own(panel):
    panel.loc[:9, "sector"] = "thin"
    assert set(fit(panel)["sector"]) == {"a", "b", "all"}


def test_sectors_are_pooled_when_most_are_thin(panel):
    table = fit(panel.assign(sector=panel["firm_id"].astype(str)))
    assert set(table["sector"]) == {"all"}
    assert set(table["observations"]) == {len(panel)}


def test_without_a_credit_series_its_term_is_left_out(panel):
    table = fit(panel.assign(credit_boom=np.nan))
    assert table["problem"].isna().all()
    assert "credit_boom" not in set(table["term"])


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda panel: panel.iloc[:0], "has 0 in 0"),
        (lambda panel: panel[panel["fiscal_year"] < 4], "5 different years"),
        (lambda panel: panel.assign(gdp_growth=np.nan), "gdp_growth in macro"),
        (lambda panel: panel.assign(gdp_growth=0.02), "gdp_growth never varies"),
    ],
)
def test_data_too_thin_gives_a_reason_and_no_estimate(panel, spoil, reason):
    sales = fit(spoil(panel)).query("equation == 'sales'")
    assert reason in sales["problem"].item()
    assert sales["estimate"].isna().all()


def test_the_credit_gap_solves_the_filter_on_each_years_own_past():
    series = np.random.default_rng(0).normal(size=20).cumsum()
    gap = one_sided_gap(series)
    for end in range(5, 21):
        assert gap[end - 1] == pytest.approx(hpfilter(series[:end], SMOOTHING)[0][-1], abs=1e-8)


def test_a_scenario_continues_the_history_and_does_not_rescale_it():
    level = 50 + np.random.default_rng(0).normal(size=20).cumsum()
    history = pd.DataFrame({"scenario": None, "year": range(2000, 2020), "credit_to_gdp": level})
    paths = pd.DataFrame({"scenario": ["boom", "bust", "late"], "year": [2020, 2020, 2021]}).assign(
        credit_to_gdp=level[-1] + np.array([20, -20, 0])
    )
    result = credit_boom(pd.concat([history, paths])).to_pandas()
    observed = result.loc[result["scenario"].isna(), "credit_boom"]
    assert (observed.mean(), observed.std(ddof=0)) == pytest.approx((0, 1))
    by_scenario = result.dropna().set_index("scenario")["credit_boom"]
    assert by_scenario["boom"] > 3 and by_scenario["bust"] < -3
    assert "late" not in by_scenario


def test_credit_that_grows_in_a_straight_line_has_no_cycle():
    history = pd.DataFrame({"scenario": None, "year": range(20), "credit_to_gdp": range(50, 70)})
    assert credit_boom(history)["credit_boom"].null_count == 20
