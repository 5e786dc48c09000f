import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm


@pytest.fixture(scope="module")
def panel(demo):
    return demo.table("main_internal.term_structure_panel")


def coefficients(demo, basis, event):
    rows = demo["intensity_coefficients"].query("basis == @basis and event == @event")
    return rows.pivot(index="horizon_months", columns="term", values="estimate")


def design(rows, terms):
    """Winsorised at 1% and in standard deviations from the median, of the rows with an outcome."""
    known, columns = rows.query("is_labelled and steps_followed > 0"), {}
    for term in terms:
        if term == "constant":
            columns[term] = 1.0
        elif term.endswith("_missing"):
            columns[term] = rows[term.removesuffix("_missing")].isna().astype(float)
        else:
            limits = known[term].quantile([0.01, 0.99])
            centred = rows[term].clip(*limits) - known[term].quantile(0.5, "higher")
            columns[term] = centred.fillna(0) / known[term].clip(*limits).std(ddof=0)
    return pd.DataFrame(columns)


@pytest.mark.parametrize("event", ["default", "other_exit"])
@pytest.mark.parametrize("step", [1, 3, 5])
def test_a_years_coefficients_are_near_a_fit_of_that_year_alone(demo, panel, event, step):
    """They are smoothed over the horizons, and those held at 0 are left out of the fit."""
    ours = coefficients(demo, "accounts", event).loc[12 * step].loc[lambda each: each != 0]
    rows = panel.query("basis == 'accounts' and is_labelled and steps_followed > 0")
    default, other = rows["steps_to_default"].fillna(99), rows["steps_to_exit"].fillna(99)
    is_there = (default >= step) & (other >= step) & (rows["steps_followed"] >= step)
    if event == "other_exit":
        is_there &= default > step
    outcome = (default if event == "default" else other) == step
    family = sm.families.Binomial(sm.families.links.CLogLog())
    fit = sm.GLM(outcome[is_there], design(rows, ours.index)[is_there], family).fit()
    assert ((ours - fit.params).abs() < 1.5 * fit.bse).all()


@pytest.mark.parametrize("basis", ["accounts", "market"])
def test_the_coefficients_give_each_firms_published_curve(demo, panel, basis):
    rows = panel.query("basis == @basis").set_index("firm_id")
    of_default, of_exit = (coefficients(demo, basis, event) for event in ("default", "other_exit"))
    firms = design(rows, of_default.columns)[rows["is_start"]]
    default, other = np.exp(firms @ of_default.T), np.exp(firms @ of_exit.T)
    survival = np.exp(-(default + other).cumsum(axis=1))
    cumulative = (survival.shift(axis=1, fill_value=1) * (1 - np.exp(-default))).cumsum(axis=1)
    curves = demo["pd_term_structure"].query("basis == @basis")
    for name, expected in {"survival": survival, "cumulative_pd": cumulative}.items():
        ours = curves.pivot(index="firm_id", columns="horizon_months", values=name)
        np.testing.assert_allclose(ours[expected.columns], expected.loc[ours.index])


@pytest.mark.parametrize("basis", ["accounts", "market"])
def test_the_coefficients_give_the_history_of_the_median_pd_and_projections_continue_it(
    demo, panel, basis
):
    rows = panel.query("basis == @basis").sort_values(["firm_id", "period"])
    of_default, of_exit = (
        coefficients(demo, basis, event).loc[:12] for event in ("default", "other_exit")
    )
    firms = design(rows, of_default.columns)
    default, other = np.exp(firms @ of_default.T), np.exp(firms @ of_exit.T)
    survival = np.exp(-(default + other).cumsum(axis=1)).shift(axis=1, fill_value=1)
    pds = (survival * (1 - np.exp(-default))).sum(axis=1)
    ours = demo["risk_factors"].query("basis == @basis").dropna(subset="pd")
    np.testing.assert_allclose(ours["pd"], pds)
    medians = ours.groupby("month")["median_pd"].first()
    np.testing.assert_allclose(medians, pds.groupby(rows["period"]).median())
    starts = demo["projected_pds"].query(
        f"pd_source == 'intensity_{basis}' and sector == 'all' and horizon_months == 0"
    )
    assert starts["median_pd"].tolist() == pytest.approx([medians.iloc[-1]] * 2, rel=1e-4)


def test_a_projection_starts_from_the_firms_twelve_month_pd(demo):
    curves = demo["pd_term_structure"].query("horizon_months == 12")
    curves = curves.assign(pd_source="intensity_" + curves["basis"])
    starts = demo["projected_firm_pds"].query("horizon_months == 0")
    both = curves.merge(starts, "left", on=["pd_source", "firm_id"])
    assert len(both) == 2 * len(curves)
    np.testing.assert_allclose(both["pd"], both["cumulative_pd"], rtol=1e-4)


def test_the_firms_projected_pds_average_to_their_sectors(demo):
    factors = demo["risk_factors"][["firm_id", "basis", "month", "fiscal_year", "sector"]]
    factors = factors[factors["month"] == factors["month"].max()]
    debts = demo["firm_years"][["firm_id", "fiscal_year", "financial_debt"]]
    firms = factors.assign(pd_source="intensity_" + factors["basis"]).merge(debts)
    rows = demo["projected_firm_pds"].merge(firms, "left", on=["pd_source", "firm_id"])
    keys = ["scenario", "pd_source", "sector", "horizon_months"]
    rows = pd.concat([rows, rows.assign(sector="all")]).eval("weighted = pd * financial_debt")
    cells, sectors = rows.groupby(keys), demo["projected_pds"].sort_values(keys)
    np.testing.assert_array_equal(cells.size(), sectors["firms"])
    np.testing.assert_allclose(cells["pd"].mean(), sectors["mean_pd"])
    np.testing.assert_allclose(
        cells["weighted"].sum() / cells["financial_debt"].sum(), sectors["debt_weighted_pd"]
    )
