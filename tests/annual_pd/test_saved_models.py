import json
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from scipy.special import expit

from firmstress.annual_pd import panels
from firmstress.annual_pd.champion import Scope, gather_models
from firmstress.annual_pd.folds import training_rows
from firmstress.annual_pd.panels import read_models
from firmstress.annual_pd.reference import SIGNS
from firmstress.annual_pd.saving import SavedModel, read_frozen
from firmstress.annual_pd.scoring import score_observed
from firmstress.annual_pd.training import to_table
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import by_firm_and_year
from firmstress.warehouse.settings import Settings
from panels import make_panel, train_all

PANEL = make_panel()
VERSION_1 = Path(__file__).parent / "saved_models" / "version_1"


@pytest.fixture(scope="module")
def trained():
    return train_all(PANEL)


def gather(trained, panel=PANEL, is_synthetic=True, **settings):
    checked = Settings(**settings)
    fits, frozen = to_table(trained).to_pandas(), read_frozen(checked).to_pandas()
    with_ratios = panel.assign(**{name: np.nan for name in SIGNS if name != "roa"})
    with duckdb.connect() as session:
        rows, scope = session.from_df(with_ratios), Scope("insolvency", is_synthetic)
        table = gather_models(fits, frozen, rows, scope, checked)
        table = table.filter(pc.field("model") != "reference")
        return table.to_pandas().set_index("model"), read_models(session.from_arrow(table))


@pytest.fixture
def folder(trained, tmp_path):
    for name, text in gather(trained)[0]["saved_model"].items():
        (tmp_path / f"{name}.json").write_text(text)
    return tmp_path


def test_scores_are_identical_after_reloading(trained, folder):
    table, reloaded = gather({}, frozen_models=str(folder))
    for name, each in trained.items():
        np.testing.assert_array_equal(reloaded[name].predict(PANEL), each.model.predict(PANEL))
    assert table["is_champion"].equals(gather(trained)[0]["is_champion"].sort_index())


def test_files_of_format_version_1_still_give_their_scores():
    expected = pd.read_csv(VERSION_1 / "scores.csv")
    _, models = gather({}, frozen_models=str(VERSION_1))
    np.testing.assert_allclose(models["average"].predict(expected), expected["pd"], rtol=1e-6)


def test_contributions_add_up_with_a_baseline_that_all_firms_share(trained):
    for name, model in gather(trained)[1].items():
        parts = model.contributions(PANEL.head(200))
        np.testing.assert_allclose(expit(parts.sum(axis=1)), model.predict(PANEL.head(200)))
        assert np.ptp(parts["baseline"]) < 1e-4, name
        assert parts["roa"].corr(PANEL["roa"]) < -0.9, name


def test_the_average_is_the_calibrated_mean_of_its_members(trained):
    table, models = gather(trained)
    mean = np.mean([models[name].log_odds(PANEL) for name in table.loc["average", "members"]], 0)
    assert np.corrcoef(mean, models["average"].log_odds(PANEL))[0, 1] == pytest.approx(1)
    assert models["average"].predict(PANEL).mean() == pytest.approx(expit(mean).mean(), rel=0.03)


def test_the_champion_is_the_model_that_fits_unless_one_is_named():
    chance = expit(-3 + 2 * PANEL["roa"].abs())
    u_shaped = PANEL.assign(outcome=np.random.default_rng(1).random(len(PANEL)) < chance)
    trained = train_all(u_shaped, ["logit_1", "xgboost"]) | {"lasso": "It is too thin."}
    for named, expected in ((None, "xgboost"), ("logit_1", "logit_1")):
        table, _ = gather(trained, u_shaped, champion=named)
        assert list(table.query("is_champion").index) == [expected]
    with pytest.raises(UserError, match=r"'champion' is 'lasso'.*It is too thin"):
        gather(trained, u_shaped, champion="lasso")


def test_a_long_run_rate_moves_the_level_and_no_firms_class(trained):
    (_, before), (table, after) = gather(trained), gather(trained, long_run_default_rate=0.02)
    for name, model in after.items():
        assert table.loc[name, "held_out_pd"].mean() == pytest.approx(0.02)
        assert model.predict(training_rows(PANEL)).mean() == pytest.approx(0.02, rel=0.1)
        classes = [m.predict(PANEL) >= m.threshold for m in (model, before[name])]
        np.testing.assert_array_equal(*classes)


def test_a_long_run_rate_is_a_frozen_models_mean_over_each_firm_year_once(folder, monkeypatch):
    monkeypatch.setattr(panels, "_BATCH_ROWS", 700)
    twice = pd.concat([PANEL, PANEL[PANEL["roa"] < 0].assign(sample="latest")])
    _, models = gather({}, twice, frozen_models=str(folder), long_run_default_rate=0.02)
    for name, model in models.items():
        assert model.predict(PANEL).mean() == pytest.approx(0.02), name


@pytest.mark.parametrize("threads", [1, 3])
def test_scores_in_batches_are_each_models_own_or_held_out(trained, threads, monkeypatch):
    monkeypatch.setattr(panels, "_BATCH_ROWS", 700)
    table, models = gather(trained)
    with duckdb.connect() as session:
        rows = session.from_df(PANEL.sample(frac=1, random_state=0))
        saved = session.from_arrow(pa.Table.from_pandas(table[["saved_model", "held_out_pd"]]))
        scores = score_observed(rows, saved, Settings(threads=threads)).read_pandas()
    panel = by_firm_and_year(PANEL)
    for name, model in models.items():
        expected = model.predict(panel)
        expected[panel["sample"] == "cross_validation"] = table.loc[name, "held_out_pd"]
        own = by_firm_and_year(scores, scores["model"] == name)
        np.testing.assert_allclose(own["pd"], expected, rtol=1e-12)
        assert own["outcome"].equals(panel["outcome"])


def test_a_portfolio_unlike_the_training_data_is_pointed_out(folder):
    other = PANEL.assign(sample="latest", roa=PANEL["roa"] + 7, debt_to_assets=np.nan)
    table, _ = gather({}, other, is_synthetic=False, frozen_models=str(folder / "lasso.json"))
    synthetic, lacking, shifted = table.loc["lasso", "cautions"]
    assert "synthetic" in synthetic and "lack: debt_to_assets" in lacking and "for roa" in shifted
    with pytest.raises(UserError, match=r"average\.json needs the columns roa"):
        gather({}, PANEL.drop(columns="roa"), frozen_models=str(folder))


def of_another_build(text):
    saved = SavedModel.model_validate_json(text)
    card = saved.card.model_copy(update={"last_year": 3})
    return SavedModel(card=card, model=saved.model).to_text()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-9], r"lasso\.json cannot be read as JSON"),
        (lambda text: "[]", r"lasso\.json is not a saved PD model"),
        (lambda text: text.replace('"weight": 1', '"weight": 2'), "checksum is wrong"),
        (lambda text: text.replace('_version": 1,', '_version": 2,'), "version 2.*Upgrade"),
        (of_another_build, "models from different builds"),
    ],
)
def test_a_damaged_file_is_named(folder, damage, message):
    path = folder / "lasso.json"
    path.write_text(damage(path.read_text()))
    with pytest.raises(UserError, match=message):
        read_frozen(Settings(frozen_models=str(folder)))


def test_a_file_may_be_reindented_but_not_absent(folder):
    path = folder / "lasso.json"
    path.write_text(json.dumps(json.loads(path.read_text()), indent=2), encoding="utf-8-sig")
    assert read_frozen(Settings(frozen_models=str(path)))["model"].to_pylist() == ["lasso"]
    with pytest.raises(UserError, match="there is no saved model"):
        read_frozen(Settings(frozen_models=str(folder / "elsewhere")))
