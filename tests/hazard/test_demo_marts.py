from functools import reduce

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.special import expit, logit
from sklearn.linear_model import LogisticRegression

from firmstress.demo import truth


@pytest.fixture(scope="module")
def panels(demo):
    labelled = demo.table("main_internal.annual_pd_panel").query(
        "outcome.notna() and sample != 'latest'"
    )
    return {"annual_pds": labelled, "risk_set": demo.table("main_internal.hazard_panel")}


def scaled(values, known):
    """A dummy as it is, and else winsorised at 5% and in standard deviations from the median."""
    values, known = values.astype(float), known.astype(float)
    if known.nunique() == 2:
        return (values - known.median()).fillna(0)
    limits = known.quantile([0.05, 0.95])
    centred = values.clip(*limits) - known.quantile(0.5, "higher")
    return centred.fillna(0) / known.clip(*limits).std(ddof=0)


def selected(demo, panel, rows):
    """The terms that the Lasso kept, and their columns."""
    terms = demo["hazard_coefficients"].query("panel == @panel and is_selected")
    columns = {}
    for name, term in zip(terms["feature"], terms["term"], strict=True):
        if term == "slope":
            columns[name] = scaled(rows[name], rows[name])
        else:
            columns[f"{name}_{term}"] = (
                rows[name].isna() if term == "missing" else rows[name] == term
            )
    return terms, pd.DataFrame(columns, dtype=float)


def logit_with_unit_prior(design, outcome):
    """The slopes and their covariance."""
    fit = LogisticRegression(C=1, solver="newton-cholesky", tol=1e-10).fit(design, outcome)
    weights, full = fit.predict_proba(design).prod(axis=1), sm.add_constant(design.to_numpy())
    information = (full.T * weights) @ full + np.diag([0] + [1] * design.shape[1])
    return fit.coef_[0], np.linalg.inv(information)[1:, 1:]


@pytest.mark.parametrize("panel", ["annual_pds", "risk_set"])
def test_the_coefficients_are_scikit_learns_on_the_selected_terms(demo, panels, panel):
    ours, design = selected(demo, panel, panels[panel])
    slopes, covariance = logit_with_unit_prior(design, panels[panel]["outcome"].astype(bool))
    errors = np.diag(covariance) ** 0.5
    np.testing.assert_allclose(ours["estimate"], slopes, atol=1e-4)
    np.testing.assert_allclose(ours["std_error"], errors, rtol=1e-3)
    np.testing.assert_allclose(ours["p_value"], stats.chi2.sf((slopes / errors) ** 2, 1), atol=1e-3)


@pytest.mark.parametrize("panel", ["annual_pds", "risk_set"])
def test_the_logits_aic_is_near_that_of_statsmodels_which_has_no_prior(demo, panels, panel):
    ours, design = selected(demo, panel, panels[panel])
    fit = sm.Logit(panels[panel]["outcome"].astype(float), sm.add_constant(design)).fit(disp=0)
    np.testing.assert_allclose(ours["aic"], fit.aic, atol=1)
    _, covariance = logit_with_unit_prior(design, panels[panel]["outcome"].astype(bool))
    effective = 1 + len(ours) - np.trace(covariance)
    np.testing.assert_allclose(ours["degrees_of_freedom"], effective, atol=0.01)


def test_the_aic_prefers_frailty_which_the_demo_has(demo):
    frailty, gam, linear = (
        demo[mart].query("panel == 'annual_pds'")["aic"].unique().item()
        for mart in ("frailty_estimates", "partial_effects", "hazard_coefficients")
    )
    assert frailty < min(gam, linear)


@pytest.mark.parametrize("feature", ["is_in_default", "has_negative_equity"])
def test_the_dummies_that_drive_default_are_selected_with_their_true_effects(demo, feature):
    rows = demo["hazard_coefficients"].query("panel == 'annual_pds' and term == 'slope'")
    row = rows.set_index("feature").loc[feature]
    assert row["estimate"] == pytest.approx(truth.DEFAULT_COEFFICIENTS[feature], abs=0.12)


@pytest.mark.parametrize(
    ("panel", "bent"), [("annual_pds", "net_profit_to_size"), ("risk_set", "log_size")]
)
def test_the_gams_effects_are_near_a_logit_with_products_and_one_polynomial(
    demo, panels, panel, bent
):
    """The risk set has so few events that the penalties straighten all curves but one."""
    rows, ours = panels[panel], demo["partial_effects"].query("panel == @panel")
    pairs = ours[["feature", "second_feature"]].dropna().drop_duplicates().to_numpy()
    names = sorted({*ours["feature"], *pairs[:, 1]})

    def terms(values):
        lines = {name: scaled(values[name], rows[name]) for name in names}
        products = {f"{a} * {b}": lines[a] * lines[b] for a, b in pairs}
        return pd.DataFrame(lines | products | {f"power {n}": lines[bent] ** n for n in (2, 3, 4)})

    design = selected(demo, panel, rows)[1].assign(**terms(rows))
    slopes, covariance = logit_with_unit_prior(design, rows["outcome"].astype(bool))
    points = ours.pivot(columns="feature", values="value").combine_first(
        ours.pivot(columns="second_feature", values="second_value")
    )
    points = terms(points).reindex(columns=design.columns, fill_value=0).to_numpy()
    errors = np.einsum("ij,jk,ik->i", points, covariance, points) ** 0.5
    gaps = (ours["effect"] - points @ slopes).abs() / ours["std_error"]
    assert gaps.max() < 3 and gaps.median() < 0.6
    if panel == "risk_set":
        is_line = ours["second_feature"].isna() & (ours["feature"] != bent)
        assert gaps[is_line].max() < 0.4
        np.testing.assert_allclose(ours["std_error"][is_line], errors[is_line], rtol=0.07)
    bands = stats.norm.interval(0.95, ours["effect"], ours["std_error"])
    np.testing.assert_allclose(ours[["lower_95", "upper_95"]].T, bands, atol=1e-6)


@pytest.fixture(scope="module")
def books(demo, block, panels):
    """Each model's PD for each firm at risk, once for `all` and once for each of its lenders."""
    firms = panels["risk_set"].rename(columns={"fiscal_year": "year"}).sort_values("firm_id")
    scored = pd.concat(
        firms.loc[firms["year"] == row.year, ["firm_id", "year", "outcome"]].assign(
            model=row.model, pd=[score["pd"] for score in row.scores]
        )
        for row in demo.table("main_internal.hazard_forecasts").itertuples()
    )
    loans = block.inputs["loans"]
    lent = loans[["firm_id", "lender_id"]].assign(year=loans["as_of"].dt.year + 1)
    rows = pd.concat([scored.assign(lender_id="all"), scored.merge(lent.drop_duplicates())])
    keys = ["model", "year", "lender_id"]
    return rows[rows.groupby(keys)["pd"].transform("size") >= 100].groupby(keys)


def test_a_portfolio_is_the_firms_at_risk_that_the_lender_had_the_year_before(demo, books):
    expected = books.agg(
        firms=("pd", "size"),
        defaults=("outcome", "sum"),
        default_rate=("outcome", "mean"),
        mean_pd=("pd", "mean"),
    ).reset_index()
    ours = demo["portfolio_backtests"][expected.columns]
    pd.testing.assert_frame_equal(ours, expected, check_dtype=False, rtol=1e-9)


def central_counts(pds):
    """The 5% and 95% quantiles of the number of independent defaults."""
    chances = reduce(np.convolve, np.column_stack([1 - pds, pds]))
    return chances.cumsum().searchsorted([0.05, 0.95])


def test_the_intervals_are_those_of_the_exact_count_and_frailty_widens_them(demo, books):
    ours = demo["portfolio_backtests"].set_index(["model", "year", "lender_id"])
    counts = ours[["lower_90", "value_at_risk"]].mul(ours["firms"], axis=0).round()
    exact = pd.DataFrame(
        [central_counts(pds.to_numpy()) for _, pds in books["pd"]],
        ours.index,
        counts.columns,
    )
    gaps = counts - exact
    assert (gaps.drop("hazard_frailty") == 0).all(axis=None)
    wider = gaps.loc["hazard_frailty"] * [-1, 1]
    assert (wider >= 0).all(axis=None) and wider.any().all()
    assert ours["is_breached"].equals(ours["defaults"] > counts["value_at_risk"])


def test_next_years_default_rate_is_that_of_simulated_years(demo):
    pds = demo["firm_pds"].query("model == 'hazard_frailty' and sample == 'latest'")["pd"]
    sigma = demo["frailty_estimates"].query("panel == 'annual_pds'")["sigma"].iloc[0]
    effects = sigma * stats.norm.ppf((np.arange(4000) + 0.5) / 4000)[:, np.newaxis]
    middle = target = logit(pds.to_numpy())
    for _ in range(4):
        middle = middle + target - logit(expit(middle + effects).mean(axis=0))
    years = {
        "random": expit(middle + effects),
        "ignored": pds.to_numpy(),
        "good_year": expit(middle - 1.645 * sigma),
        "middle_year": expit(middle),
        "bad_year": expit(middle + 1.645 * sigma),
    }
    luck = np.random.default_rng(0).random((4000, len(pds)))
    rows = demo["default_rate_distributions"].query("is_total")
    assert set(rows["firms"]) == {len(pds)} and set(rows["year"]) == {truth.LAST_YEAR + 1}
    for name, chances in years.items():
        own, rates = rows[rows["frailty"] == name], (luck < chances).mean(axis=1)
        ours = own[["mean_pd", "rate_lower_90", "rate_upper_90"]].iloc[0].tolist()
        assert ours == pytest.approx([rates.mean(), *np.quantile(rates, [0.05, 0.95])], abs=1.5e-3)
        assert own["probability"] @ own["default_rate"] == pytest.approx(ours[0], rel=1e-4)
