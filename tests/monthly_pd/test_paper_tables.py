import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from sklearn.metrics import precision_recall_curve

RATIOS = ["activity", "debt_cover", "growth", "equity_share", "retained_cover", "liquidity", "roa"]


@pytest.fixture(scope="module")
def months(demo):
    """Each borrower's months with a statement, and the ratios of the paper's monthly accounts."""
    rows = demo.table("main_internal.monthly_pd_values")
    rows = rows.filter(regex="^(?!filed_)").rename(columns=lambda c: c.removeprefix("spread_"))
    ratios, is_training = rows[RATIOS], rows["sample"] == "training"
    limits = np.nanquantile(ratios[is_training], [0.005, 0.995], axis=0, method="inverted_cdf")
    is_beyond = (ratios < limits[0]) | (ratios > limits[1])
    is_leveraged = rows["leverage"] > rows.loc[is_training, "leverage"].median()
    return rows.assign(
        **ratios.fillna(ratios.mask(is_beyond)[is_training].mean()),
        outcome=rows["outcome"].astype(float),
        is_outlier=is_beyond.any(axis=1),
        leverage=np.where(is_leveraged, "high", "low"),
    )


@pytest.fixture(scope="module")
def training(months):
    return months.query("sample == 'training' and not is_outlier")[
        ["firm_key", "industry", "leverage", "outcome", *RATIOS]
    ]


@pytest.fixture(scope="module")
def cells(training):
    """Model 3's fit in each cell that has ten defaulting firms, with its rows."""
    return {
        cell: (probit(rows, RATIOS), rows)
        for cell, rows in training.groupby(["industry", "leverage"])
        if rows.query("outcome == 1")["firm_key"].nunique() >= 10
    }


@pytest.fixture(scope="module")
def new_loans(demo):
    loans = demo.table("main_internal.monthly_pd_new_loans").dropna(subset=["outcome", "spread"])
    return loans.astype({"outcome": float, "firm_key": int})


@pytest.fixture(scope="module")
def pds(demo):
    path = demo.out / "marts" / "monthly_pds.parquet"
    return pd.read_parquet(path, columns=["sample", "model", "outcome", "pd"])


def probit(rows, terms):
    design = rows[terms].astype(float).assign(constant=1.0)
    model = sm.Probit(rows["outcome"], design, check_rank=False)
    return model.fit(disp=False, cov_type="cluster", cov_kwds={"groups": rows["firm_key"]})


def assert_same_fit(ours, fit):
    terms = ours.index
    np.testing.assert_allclose(ours["estimate"], fit.params[terms], atol=1e-5)
    np.testing.assert_allclose(ours["std_error"], fit.bse[terms], rtol=1e-4)
    np.testing.assert_allclose(ours["p_value"], fit.pvalues[terms], atol=1e-4)


def coefficients(demo, measure, model):
    rows = demo["monthly_coefficients"].query("measure == @measure and model == @model")
    return rows.set_index("term")


def assert_same_f1(ours, outcome, scores):
    precision, recall, cuts = precision_recall_curve(outcome, scores.round(5))
    f1 = 2 * precision * recall / np.maximum(precision + recall, 1e-300)
    thresholds = np.arange(1, 51) / 100
    np.testing.assert_allclose(ours["threshold"], thresholds)
    np.testing.assert_allclose(ours["f1"], f1[cuts.searchsorted(thresholds)], atol=1e-9)


def test_the_counts_follow_the_marks_from_the_loans_to_the_training_rows(demo, block, months):
    def by_month(rows, day, value):
        month = 12 * (rows[day].dt.year - 2000) + rows[day].dt.month
        table = rows.groupby([month, "firm_id"])[value].max().unstack()
        return table.reindex(range(1, 301))

    days = by_month(block.inputs["loans"], "as_of", "days_past_due")
    events = block.inputs["firm_events"].query("event != 'other_exit'")
    opens = by_month(events.eval("opens = 1 * (event == 'insolvency')"), "event_date", "opens")
    opens = opens.reindex(columns=days.columns)
    has_event = (days > 90) | (opens.ffill() == 1) | (opens == 0)
    so_far = has_event.cumsum()
    marks = (so_far > so_far.shift(12, fill_value=0)).astype(float)
    known = months[["sample", "is_outlier", "outcome"]].dropna()
    steps = [
        has_event.astype(float).where(days.notna()),
        marks.where(days.notna()),
        marks.shift(-12).where(days.notna()),
        known["outcome"],
        known.query("not is_outlier")["outcome"],
        known.query("not is_outlier and sample == 'training'")["outcome"],
    ]
    expected = [[np.isfinite(step.to_numpy()).sum(), np.nansum(step)] for step in steps]
    ours = demo["monthly_sample_counts"][["firm_months", "defaults"]]
    np.testing.assert_array_equal(ours, expected)


def test_the_default_rates_are_the_means_of_the_marks(demo, months):
    keys = ["period", "industry", "leverage"]
    rows = months[[*keys, "is_in_default", "outcome"]]
    rows = pd.concat([rows, rows.assign(industry="all")])
    expected = (
        pd.concat([rows, rows.assign(leverage="all")])
        .groupby(keys)
        .agg(
            firms=("outcome", "size"),
            share_in_default=("is_in_default", "mean"),
            default_rate=("outcome", "mean"),
        )
        .reset_index()
    )
    ours = demo["monthly_default_rates"]
    ours = ours.assign(period=[12 * day.year + day.month - 1 for day in ours["month"]])
    pd.testing.assert_frame_equal(ours[expected.columns], expected, check_dtype=False, rtol=1e-9)


def test_the_correlations_are_those_of_pandas(demo, training):
    ours = demo["monthly_correlations"].set_index(["first_variable", "second_variable"])
    expected = training[["outcome", *RATIOS]].corr().stack()
    assert len(set(map(frozenset, ours.index))) == 8 * 7 / 2
    np.testing.assert_allclose(ours["correlation"], expected[ours.index], atol=1e-7)


def test_each_ratio_is_described_by_outcome_as_pandas_does(demo, training):
    ours = demo["monthly_single_factors"].set_index("ratio")
    described = training.groupby("outcome")[RATIOS].agg(["mean", "std", "min", "max"])
    for ratio in RATIOS:
        found = ours.loc[ratio, ["outcome", "mean", "std_deviation", "lowest", "highest"]]
        np.testing.assert_allclose(found.astype(float), described[ratio].reset_index(), rtol=1e-6)


def test_new_loans_interest_rates_are_described_by_outcome_as_pandas_does(demo, new_loans):
    rates = new_loans.query("sample == 'training'").groupby("outcome")["interest_rate"]
    ours = demo["monthly_single_factors"].query("ratio == 'interest_rate'")
    found = ours[["mean", "std_deviation", "lowest", "highest"]]
    np.testing.assert_allclose(found, rates.agg(["mean", "std", "min", "max"]), rtol=1e-9)


@pytest.mark.parametrize("ratio", ["activity", "growth", "roa"])
def test_a_single_factor_is_statsmodels_probit_on_that_ratio(demo, training, ratio):
    ours = demo["monthly_single_factors"].set_index("ratio").loc[[ratio]]
    fit = probit(training, [ratio])
    assert_same_fit(ours, fit)
    no_terms = stats.bernoulli.logpmf(training["outcome"], training["outcome"].mean()).sum()
    np.testing.assert_allclose(ours["pseudo_r_squared"], 1 - fit.llf / no_terms, atol=1e-8)


def test_models_1_and_2_are_statsmodels_probits_with_errors_clustered_by_firm(demo, training):
    dummies = pd.get_dummies(training["industry"], prefix="industry")
    dummies = dummies.drop(columns=dummies.sum().idxmax())
    dummies["high_leverage"] = training["leverage"] == "high"
    for model, terms in {"model_1": RATIOS, "model_2": [*RATIOS, *dummies]}.items():
        ours = coefficients(demo, "ratios", model)
        assert set(ours.index) == {"constant", *terms}
        assert_same_fit(ours, probit(training.join(dummies), terms))


def test_model_3_is_a_probit_in_each_cell_with_enough_defaults(demo, cells):
    ours = dict(list(coefficients(demo, "ratios", "model_3").groupby(["industry", "leverage"])))
    assert ours.keys() == cells.keys()
    for cell, (fit, _) in cells.items():
        assert_same_fit(ours[cell], fit)


def test_the_spreads_model_is_fitted_and_judged_on_new_loans(demo, new_loans):
    fit = probit(new_loans.query("sample == 'training'"), ["spread", "maturity_years"])
    assert_same_fit(coefficients(demo, "spread", "model_1"), fit)
    test = new_loans.query("sample == 'test'").assign(constant=1)
    curve = demo["monthly_f1_curves"].query("measure == 'spread' and model == 'model_1'")
    assert_same_f1(curve, test["outcome"], fit.predict(test[fit.params.index]))


@pytest.mark.parametrize(
    ("sample", "model"), [("test", "model_1"), ("training", "model_2"), ("test", "model_3")]
)
def test_the_f1_curves_are_scikit_learns(demo, pds, sample, model):
    chosen = f"sample == '{sample}' and model == '{model}'"
    rows = pds.query(chosen)
    curve = demo["monthly_f1_curves"].query(f"population == 'filed' and {chosen}")
    assert_same_f1(curve, rows["outcome"].astype(bool), rows["pd"])


def scores_of_omitted_powers(fit):
    """Each row's score for the predictor's square and cube, less what the fitted terms explain."""
    powers = np.column_stack([fit.fittedvalues**2, fit.fittedvalues**3])
    wider = sm.Probit(fit.model.endog, np.column_stack([fit.model.exog, powers]))
    at = np.r_[fit.params, 0, 0]
    scores, hessian = wider.score_obs(at), wider.hessian(at)
    return scores[:, -2:] - scores[:, :-2] @ np.linalg.solve(hessian[:-2, :-2], hessian[:-2, -2:])


def test_model_3s_tests_are_worked_out_from_statsmodels_fits(demo, cells):
    rows = pd.concat(
        own[["firm_key", "outcome"]].assign(predictor=fit.fittedvalues, residual=fit.resid_pearson)
        for fit, own in cells.values()
    )
    scores = np.vstack([scores_of_omitted_powers(fit) for fit, _ in cells.values()])
    scores = pd.DataFrame(scores, rows["firm_key"]).groupby("firm_key").sum()
    link = probit(rows.eval("square = predictor**2"), ["predictor", "square"])
    ours = demo["monthly_model_tests"].set_index("test")
    for name, (statistic, freedom) in {
        "pearson": ((rows["residual"] ** 2).sum(), len(rows) - 8 * len(cells)),
        "ramsey": (scores.sum() @ np.linalg.solve(scores.T @ scores, scores.sum()), 2),
        "link": (link.tvalues["square"] ** 2, 1),
    }.items():
        found = ours.loc[name, ["statistic", "degrees_of_freedom", "p_value"]].tolist()
        assert found[1] == freedom
        expected = [statistic, freedom, stats.chi2.sf(statistic, freedom)]
        assert found == pytest.approx(expected, rel=1e-4)

    # The mart has one random sample of 5,000, so it should lie among other such samples.
    random, residuals = np.random.default_rng(0), rows["residual"].to_numpy()
    others = [stats.shapiro(random.choice(residuals, 5000)).statistic for _ in range(200)]
    assert min(others) < ours.loc["shapiro_wilk", "statistic"] < max(others)
