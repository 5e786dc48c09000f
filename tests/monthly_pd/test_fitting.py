import duckdb
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import ndtr

from firmstress.monthly_pd import regression
from firmstress.monthly_pd.fitting import fit_on_lenders_views, fit_on_ratios
from firmstress.monthly_pd.scoring import score_months
from firmstress.warehouse.settings import Settings


def months(firms=600, bend=0.0):
    rng = np.random.default_rng(0)
    firm = np.arange(firms).repeat(12)
    rows = pd.DataFrame(
        {
            "firm_key": firm,
            "period": np.tile(range(12), firms),
            "industry": np.where(firm % 3, "trade", "mining"),
            "is_leveraged": firm % 2 == 0,
            "roa": rng.normal(size=firms)[firm] + rng.normal(0, 0.3, len(firm)),
            "growth": rng.normal(size=len(firm)),
        }
    )
    risk = rows.eval("-1 - 0.4 * roa + 0.3 * is_leveraged") + bend * rows["roa"] ** 2
    return rows.assign(outcome=rng.random(len(rows)) < ndtr(risk + rng.normal(0, 0.3, firms)[firm]))


def fit(rows, **settings):
    return fit_on_ratios(duckdb.from_df(rows), Settings(**settings))


def part(fits, model, name):
    return pd.DataFrame(fits.to_pylist()[model - 1][name])


def reference(rows, columns, family=sm.Probit):
    design = columns.astype(float)
    return family(rows["outcome"].astype(float), design).fit(
        disp=False, cov_type="cluster", cov_kwds={"groups": rows["firm_key"]}
    )


@pytest.mark.parametrize(("link", "family"), [("probit", sm.Probit), ("logit", sm.Logit)])
@pytest.mark.parametrize("warm_up", [1000, 50_000])
def test_coefficients_and_clustered_errors_are_those_of_statsmodels(
    link, family, warm_up, monkeypatch
):
    monkeypatch.setattr(regression, "_WARM_UP_ROWS", warm_up)
    rows = months().assign(constant=1, mining=lambda r: r["industry"] == "mining")
    fits = fit(rows.drop(columns=["constant", "mining"]), monthly_link=link)
    plain = ["constant", "roa", "growth"]
    for model, terms in ((1, plain), (2, [*plain, "mining", "is_leveraged"])):
        theirs, ours = reference(rows, rows[terms], family), part(fits, model, "coefficients")
        np.testing.assert_allclose(ours["estimate"], theirs.params, atol=1e-6)
        np.testing.assert_allclose(ours["std_error"], theirs.bse, rtol=1e-5)
        assert fits["pseudo_r_squared"][model - 1].as_py() == pytest.approx(theirs.prsquared)


def test_model_3_is_the_regression_with_every_interaction():
    rows = months()
    cells = pd.get_dummies(rows["industry"] + rows["is_leveraged"].astype(str))
    terms = rows.assign(constant=1)[["constant", "roa", "growth"]]
    theirs = reference(rows, pd.concat({c: terms.mul(cells[c], axis=0) for c in cells}, axis=1))
    ours = part(fit(rows), 3, "coefficients")
    np.testing.assert_allclose(ours["estimate"], theirs.params, atol=1e-6)
    # Each cell corrects for its own number of firms.
    np.testing.assert_allclose(ours["std_error"], theirs.bse, rtol=0.01)


def test_an_empty_cell_and_an_unseen_industry_take_model_2():
    rows = months()
    fits = fit(rows.query("not (industry == 'mining' and is_leveraged)"))
    rows.loc[:11, "industry"] = "new"
    panel = rows.assign(firm_id="f", sample="test").join(
        [rows[["roa", "growth", "is_leveraged"]].add_prefix(b) for b in ("spread_", "filed_")]
    )
    pds = score_months(duckdb.from_df(panel), duckdb.from_arrow(fits), [], Settings()).read_pandas()
    falls_back = rows.eval("(industry == 'mining' and is_leveraged) or industry == 'new'")
    assert ((pds["filed_model_3"] == pds["filed_model_2"]) == falls_back).all()


@pytest.mark.parametrize("bend", [0, 0.2])
def test_the_specification_tests_reject_only_a_missing_square(bend):
    p_values = part(fit(months(bend=bend)), 3, "tests").set_index("test")["p_value"]
    assert ((p_values[["ramsey", "link"]] < 0.01) == bool(bend)).all()


def test_too_few_defaults_give_a_reason():
    assert "Supply loans for every month" in fit(months(15))["problem"][0].as_py()


def test_ratings_and_spreads_are_scored_on_the_same_loans():
    loans = months().assign(
        rating=lambda r: np.where(r["roa"] < 0, "B", "A"),
        spread=lambda r: (0.03 - 0.01 * r["roa"]).where(r["period"] > 0),
        maturity_years=np.nan,
        sample=lambda r: np.where(r["firm_key"] % 5, "training", "test"),
    )
    fits = fit_on_lenders_views(loans, Settings())
    assert {len(scores) for scores in fits["scores"].to_pylist()} == {120 * 11}
    known = loans.query("sample == 'training' and period > 0")
    rates = known.groupby("rating")["outcome"].mean()
    assert sorted(set(part(fits, 1, "scores")["pd"])) == pytest.approx(list(rates), abs=1e-3)
