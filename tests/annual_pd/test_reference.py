"""The reference PD: its shipped parameters, its part in a run, and the script that fits it."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.metrics import roc_auc_score

from firmstress.annual_pd.cards import describe
from firmstress.annual_pd.champion import Scope, gather_models
from firmstress.annual_pd.panels import read_models
from firmstress.annual_pd.reference import MARKET_RATIO, SIGNS, read_reference
from firmstress.annual_pd.saving import SavedModel, read_frozen
from firmstress.annual_pd.scoring import score_observed
from firmstress.annual_pd.training import to_table
from firmstress.warehouse.settings import Settings
from fit_reference_pd import altman_score, fit, fit_reference, us_firms
from panels import make_panel, train_all
from running import real_data

MODEL = read_reference().model
BOOK = [name for name in SIGNS if name != MARKET_RATIO]


def random_firms(rows=2000, seed=0, missing=0.3):
    random = np.random.default_rng(seed)
    centres = [0.55, 0.02, 0.05, 0.2, 0.05, 2]
    values = centres + random.standard_t(3, (rows, 6)) * [0.2, 0.08, 0.08, 0.2, 0.3, 1]
    values[:, 1:][random.random((rows, 5)) < missing] = np.nan
    return pd.DataFrame(values, columns=list(SIGNS))


def panel_of(firms):
    ids = firms.index.astype(str).str.zfill(4)
    return firms.assign(firm_id=ids, fiscal_year=2024, sample="latest", sector="a", outcome=False)


def gather(panel, trained=None, definition="insolvency", **settings):
    checked = Settings(**settings)
    fits, frozen = to_table(trained or {}).to_pandas(), read_frozen(checked).to_pandas()
    with duckdb.connect() as session:
        rows = session.from_df(panel)
        table = gather_models(fits, frozen, rows, Scope(definition, False), checked)
        models = session.from_arrow(table).filter("saved_model is not null")
        scores = score_observed(rows, models, checked).read_pandas()
        return table.to_pandas().set_index("model"), read_models(models), scores


@pytest.mark.parametrize("ratio", SIGNS)
def test_a_worse_ratio_never_lowers_the_pd_whatever_else_is_missing(ratio):
    firms = random_firms()
    worse = firms.assign(**{ratio: firms[ratio] + 0.05 * SIGNS[ratio]})
    change = MODEL.predict(worse) - MODEL.predict(firms)
    assert change.min() >= 0 and (change[firms[ratio].notna()] > 0).mean() > 0.7


def test_a_missing_ratio_is_no_reason_and_the_reasons_add_up():
    firms = random_firms()
    parts = MODEL.contributions(firms)
    np.testing.assert_allclose(expit(parts.sum(axis=1)), MODEL.predict(firms))
    assert (parts[list(SIGNS)].to_numpy()[firms.isna().to_numpy()] == 0).all()


def test_without_defaults_it_is_the_champion_and_says_what_it_borrows():
    firms = random_firms(missing=0).assign(retained_earnings_to_assets=np.nan)
    table, _, scores = gather(panel_of(firms), {"monotone": "Too few defaults."})
    row = table.loc["reference"]
    assert list(table.query("is_champion").index) == ["reference"]
    assert scores["has_imputed_features"].all()
    card = describe(SavedModel.model_validate_json(row["saved_model"]), scores[:0], row["cautions"])
    for words in ("ranking is borrowed", "level is an assumption", "with: retained_e", "CC BY"):
        assert words in card
    assert "in sample" not in card
    us = gather(panel_of(firms), source="us_listed")[0]
    assert "in sample" in us.loc["reference", "cautions"][-1]
    arrears = gather(panel_of(firms), definition="past_due_30")[0]
    assert "too low for past_due_30" in arrears.loc["reference", "cautions"][-1]


def test_assets_and_liabilities_alone_give_no_pd():
    table, _, scores = gather(panel_of(random_firms(missing=1)))
    assert scores.empty and "Supply net_profit" in table.loc["reference", "problem"]


def test_a_firms_pd_depends_on_no_other_firm_until_a_long_run_rate_is_set():
    panel = panel_of(random_firms())
    whole, part = (gather(rows)[2]["pd"] for rows in (panel, panel.head(5)))
    np.testing.assert_array_equal(whole[:5], part)
    table, _, shifted = gather(panel, long_run_default_rate=0.03)
    assert shifted["pd"].mean() == pytest.approx(0.03)
    assert shifted["pd"].corr(whole, "spearman") == pytest.approx(1)
    assert "3.00%" in table.loc["reference", "cautions"][0]


def test_it_is_never_the_champion_beside_a_model_of_the_users_even_when_frozen(tmp_path):
    own = make_panel()
    useless = train_all(
        own.assign(roa=own["roa"].sample(frac=1, random_state=0).array), ["logit_1"]
    )
    panel = own.join(random_firms(len(own)).drop(columns="roa"))
    table, _, scores = gather(panel, useless)
    assert table["is_champion"].to_dict() == {"logit_1": True, "reference": False}
    assert scores["model"].value_counts().to_list() == [len(panel)] * 2
    for name, text in table["saved_model"].items():
        (tmp_path / f"{name}.json").write_text(text)
    frozen = gather(panel.assign(sample="latest"), frozen_models=str(tmp_path))[0]
    assert frozen["is_champion"].equals(table["is_champion"])


def test_a_frozen_reference_keeps_its_level_for_another_vintage(tmp_path):
    table, models, _ = gather(panel_of(random_firms()), long_run_default_rate=0.03)
    (tmp_path / "reference.json").write_text(table.loc["reference", "saved_model"])
    weaker = random_firms(seed=1).assign(roa=-0.2)
    frozen, _, scores = gather(panel_of(weaker), frozen_models=str(tmp_path))
    np.testing.assert_array_equal(scores["pd"], models["reference"].predict(weaker))
    assert scores["pd"].mean() > 0.04 and "3.00%" in frozen.loc["reference", "cautions"][0]


def test_the_script_recovers_a_known_slope_and_takes_the_first_panels_level():
    random, panels = np.random.default_rng(0), []
    for intercept in (-3, -1):
        firms = pd.DataFrame(random.normal(size=(4000, 6)), columns=list(SIGNS))
        risk = 0.4 * firms[BOOK].clip(-2, 2) @ [SIGNS[name] for name in BOOK]
        outcome = 1.0 * (random.random(len(firms)) < expit(intercept + risk))
        panels.append(firms.assign(outcome=outcome, is_fitted_on=True))
    model = fit(panels)
    slopes = np.array(model.members[0].scorer.slopes[0])
    np.testing.assert_allclose(slopes * list(SIGNS.values()), [0.4] * 5 + [0], atol=0.07)
    for rows in (panels[0], panels[0].assign(roa=np.nan)):
        assert model.predict(rows).mean() == pytest.approx(rows["outcome"].mean(), rel=1e-4)


def test_altmans_score_by_hand():
    firm = pd.DataFrame([[0.5, 0, 0, 0.1, 0.2, 0]], columns=list(SIGNS)).assign(ebit_to_assets=0.1)
    assert altman_score(firm) == pytest.approx([0.656 + 0.652 + 0.672 + 1.05])


def test_the_shipped_parameters_are_the_scripts_and_beat_altman_in_both_directions():
    data = real_data("polish").parent
    refitted, us = fit_reference(data), us_firms(data).query("is_fitted_on")
    assert refitted.panels == read_reference().panels
    assert all(each.auc > each.altman_auc > 0.76 for each in refitted.panels)
    np.testing.assert_allclose(refitted.model.predict(us), MODEL.predict(us), rtol=1e-3)
    book = MODEL.predict(us.assign(**{MARKET_RATIO: np.nan}))
    assert roc_auc_score(us["outcome"], MODEL.predict(us)) > roc_auc_score(us["outcome"], book)
    by_grade = us["outcome"].groupby(np.digitize(book, [0.0025, 0.01, 0.025, 0.05]))
    ratios = by_grade.transform("mean") / pd.Series(book, us.index).groupby(
        by_grade.ngroup()
    ).transform("mean")
    assert ratios.between(2 / 3, 3 / 2).all()
