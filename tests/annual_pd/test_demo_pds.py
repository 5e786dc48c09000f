import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.special import logit
from sklearn import metrics

from firmstress.annual_pd.learners import CLASSIFIERS
from firmstress.demo.writing import write_demo
from running import firmstress_build


@pytest.mark.parametrize("model", [*CLASSIFIERS, "average", "monotone"])
def test_out_of_time_pds_come_close_to_the_true_ones(demo, block, model):
    true_pds = block.lives.assign(fiscal_year=block.lives["fiscal_year"] - 1)
    rows = demo["firm_pds"].query("sample == 'out_of_time' and model == @model")
    rows = rows.merge(true_pds[["firm_id", "fiscal_year", "true_pd"]])
    outcome = rows["outcome"].astype(bool)
    assert rows["pd"].corr(rows["true_pd"]) > 0.9
    assert rows["pd"].mean() == pytest.approx(rows["true_pd"].mean(), rel=0.1)
    best_possible = metrics.roc_auc_score(outcome, rows["true_pd"])
    assert metrics.roc_auc_score(outcome, rows["pd"]) > best_possible - 0.03


def test_performance_in_sql_equals_scikit_learns(demo):
    pds = demo["firm_pds"].groupby(["model", "sample"])
    performance = demo["model_performance"]
    assert len(performance) == 2 * demo["firm_pds"]["model"].nunique()
    for row in performance.itertuples():
        rows = pds.get_group((row.model, row.sample))
        outcome, flagged = rows["outcome"].astype(bool), rows["pd"] >= row.threshold
        assert (row.auc, row.log_score, row.brier_score, row.f2, row.precision) == pytest.approx(
            (
                metrics.roc_auc_score(outcome, rows["pd"]),
                metrics.log_loss(outcome, rows["pd"]),
                metrics.brier_score_loss(outcome, rows["pd"]),
                metrics.fbeta_score(outcome, flagged, beta=2),
                metrics.precision_score(outcome, flagged),
            )
        )


def test_the_champion_is_the_monotone_model_and_the_run_says_what_that_costs(demo):
    held_out = demo["model_performance"].query("sample == 'cross_validation'").set_index("model")
    assert list(held_out.query("is_champion").index) == ["monotone"]
    best = held_out["auc"].drop("monotone").max()
    cost = f"{held_out['auc']['monotone']:.3f}, against {best:.3f}"
    assert cost in demo.coverage("monotone_pds")["reason"]


def test_the_split_keeps_firms_whole_and_outcomes_even(demo):
    rows = demo.table("main_internal.annual_pd_split").merge(
        demo.table("main_internal.annual_pd_outcomes")
    )
    firms = rows.groupby("firm_id").agg({"part": ["nunique", "first"], "outcome": "any"})
    assert firms["part", "nunique"].max() == 1
    shares = pd.crosstab(firms["outcome", "any"], firms["part", "first"], normalize="index")
    np.testing.assert_allclose(shares["evaluation"], 10 / 85, atol=0.002)


def test_table_5_and_its_matrices_equal_scikit_learns(demo):
    scores = demo.table("main_internal.annual_pd_classified").groupby(["model", "sample"])
    matrices = demo["confusion_matrices"].groupby(["model", "sample", "cutoff"])["firm_years"]
    table = demo["classifier_performance"]
    assert len(table) == 7 * 2 * 2
    for row in table.itertuples():
        rows = scores.get_group((row.model, row.sample))
        pair = rows["outcome"], rows["score"] >= row.threshold
        assert (row.accuracy, row.recall, row.f2) == pytest.approx(
            (
                metrics.accuracy_score(*pair),
                metrics.recall_score(*pair),
                metrics.fbeta_score(*pair, beta=2),
            )
        )
        counts = matrices.get_group((row.model, row.sample, row.cutoff))
        assert counts.tolist() == metrics.confusion_matrix(*pair).ravel().tolist()

    on_grid = demo["classifier_thresholds"].groupby("model")["f2"].max()
    tuned = table.query("sample == 'evaluation' and cutoff == 'tuned'").set_index("model")["f2"]
    assert (tuned - on_grid).between(-1e-12, 0.02).all()


def test_each_search_chooses_the_best_of_those_that_met_every_fold(demo):
    searches = demo["model_search"].query("folds == 5").groupby(["purpose", "model"])
    assert len(searches) >= 14
    for (purpose, _), rows in searches:
        best = rows["score"].max() if purpose == "classification" else rows["score"].min()
        assert rows.query("is_chosen")["score"].tolist() == [best]


@pytest.mark.parametrize(
    ("dimension", "column", "segment"),
    [("year", "fiscal_year", 2019), ("sector", "sector", "mining"), ("grade", "grade", "R09")],
)
def test_validation_equals_a_direct_calculation(demo, dimension, column, segment):
    pds = demo["firm_pds"].query("is_champion")
    tested = pds.query("sample == 'out_of_time'")
    rows = tested[tested[column] == segment]
    outcome, scores = rows["outcome"].to_numpy(bool), rows["pd"].to_numpy()
    ours = demo["model_validation"].query("is_champion and sample == 'out_of_time'")
    ours = ours.set_index(["dimension", "segment"]).loc[dimension, str(segment)]

    wins = (np.sign(scores[outcome, None] - scores[~outcome]) + 1) / 2
    variance = sum(side.var(ddof=1) / len(side) for side in (wins.mean(0), wins.mean(1)))
    assert ours["auc_lower"] == pytest.approx(wins.mean() - 1.96 * np.sqrt(variance))
    slope = sm.Logit(outcome, sm.add_constant(logit(scores))).fit(disp=False).params[1]
    assert ours["calibration_slope"] == pytest.approx(slope, abs=0.005)
    posterior = stats.beta(outcome.sum() + 0.5, (~outcome).sum() + 0.5)
    assert ours["jeffreys_p_value"] == pytest.approx(posterior.cdf(scores.mean()))

    def shares(part):
        counts = part["grade"].value_counts().reindex([f"R{n:02}" for n in range(1, 11)])
        return (counts.fillna(0) + 0.5) / (len(part) + 5)

    trained = pds.query("sample == 'cross_validation'")
    expected = shares(trained.query("sector == 'mining'") if column == "sector" else trained)
    observed = shares(tested if column == "grade" else rows)
    terms = (observed - expected) * np.log(observed / expected)
    index = terms[segment] if column == "grade" else terms.sum()
    assert ours["stability_index"] == pytest.approx(index)


def test_migrations_follow_each_firm_to_its_next_grade(demo):
    pds = demo["firm_pds"].query("is_champion").set_index(["fiscal_year", "firm_id"])
    start = pds.loc[2010].dropna(subset="outcome")
    end = pds.loc[2011, "grade"].reindex(start.index).fillna("exit")
    end = end.mask(start["outcome"].astype(bool), "default")
    ours = demo["rating_migrations"].query("fiscal_year == 2010")
    expected = end.groupby(start["grade"]).value_counts(normalize=True)
    assert ours.set_index(["from_grade", "to_grade"])["share"].to_dict() == pytest.approx(
        expected.to_dict()
    )


def test_drivers_add_up_to_the_score_and_find_the_true_ones(demo):
    drivers = demo["pd_drivers"]
    pds = demo["firm_pds"].query("is_champion and sample == 'latest'")
    totals = drivers.groupby("firm_id")["contribution"].sum()
    np.testing.assert_allclose(totals, logit(pds["pd"]), atol=1e-9)
    assert np.ptp(drivers.query("feature == 'baseline'")["contribution"]) < 1e-4
    late = drivers.query("feature == 'is_in_default' and value == 1")
    assert late["contribution"].mean() == pytest.approx(2, abs=0.4)
    assert late["explanation"].str.startswith("Arrears this year of 1, against a typical 0").all()
    assert "other" not in set(drivers["theme"])


def test_frozen_models_score_two_years_of_statements_as_before(demo, tmp_path):
    write_demo(tmp_path, firms=3000, seed=1, file_format="csv")
    for name, column in (("statements", "period_end"), ("loans", "as_of")):
        rows = pd.read_csv(tmp_path / f"{name}.csv", dtype=str)
        rows[rows[column] >= "2023"].to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "rating_scale.csv").write_text("grade,max_pd\nweak,100%\n<sound>,10%\n")
    settings = f"{{frozen_models: '{demo.out / 'models'}'}}"
    build = firmstress_build(tmp_path / "out", "--data", ".", "--vars", settings).succeeded()

    before, after = (b["firm_pds"].query("sample == 'latest'") for b in (demo, build))
    for column in ("firm_id", "model", "is_champion", "is_at_risk"):
        assert after[column].tolist() == before[column].tolist()
    np.testing.assert_allclose(after["pd"], before["pd"], rtol=1e-9)
    assert (after["grade"] == np.where(after["pd"] <= 0.1, "<sound>", "weak")).all()
    assert build["model_search"].empty and not (build.out / "models").exists()
    drift = build["model_validation"].query("sample == 'latest' and dimension == 'all'")
    assert drift["stability_index"].between(0, 0.1).all() and len(drift) > 7
