"""Fits and backtests are kept between builds, and made again when what they read changes."""

from dataclasses import replace
from functools import partial

import duckdb
import pandas as pd
import pytest

from firmstress.annual_pd import hazards, search
from firmstress.annual_pd.fitting import Fitting
from firmstress.annual_pd.hazards import Hazards
from firmstress.estimators.features import Feature
from firmstress.hazard.backtest import backtest
from firmstress.hazard.inference import describe_hazards
from firmstress.warehouse.settings import Settings
from panels import make_panel

PANEL = make_panel().assign(
    region="r", legal_form="f", financial_debt=1.0, covariates=None, macro_covariate=None, spare=1.0
)
CATALOGUE = [Feature(name, ["paper", "hazard"]) for name in ("roa", "debt_to_assets")]
CATALOGUE += [Feature("spare", ["unread"])]
LENT = pd.DataFrame({"year": 8, "lender_id": "bank", "firm_id": PANEL["firm_id"].unique()[:150]})
STEPS = ["classifications", "classifiers", "hazards", "monotone", "estimates"]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a step, and give its result and the last year of each set of rows that it fitted on."""
    fitted = []

    def spy(original, rows, *others, **named):
        fitted.append(rows["fiscal_year"].max())
        return original(rows, *others, **named)

    for module, name in ((search, "assign_folds"), (hazards, "examples_of")):
        monkeypatch.setattr(module, name, partial(spy, getattr(module, name)))

    def run(step, panel=PANEL, catalogue=CATALOGUE, lent=LENT, **changes):
        chosen = {"pd_models": ("logit_1", "hazard_logit", "monotone"), "out": str(tmp_path)}
        settings = Settings(gam_terms=(), frailty_terms=(), **chosen | changes)
        fitted.clear()
        with duckdb.connect() as session:
            rows, models = session.from_df(panel), Hazards(catalogue, settings)
            if step == "backtest":
                result = backtest(rows, session.from_df(lent), 6, models)
            elif step == "estimates":
                result = describe_hazards({"risk_set": rows}, models)
            else:
                result = getattr(Fitting(rows, catalogue, settings), step)()
        return result.to_pylist(), set(fitted)

    return run


def changed(column, year):
    """The panel with one other value."""
    panel = PANEL.copy()
    panel.loc[2000 + year, column] = (
        not panel.loc[2000 + year, column] if column == "outcome" else 9
    )
    return panel


@pytest.mark.parametrize("step", [*STEPS, "backtest"])
def test_a_kept_result_equals_the_fresh_one_even_after_a_frozen_build(run, step):
    fresh, fitted = run(step)
    assert fresh and fitted
    assert run(step, frozen_models="approved") == ([], set())
    assert run(step, changed("spare", 3).sample(frac=1, random_state=0)) == (fresh, set())


@pytest.mark.parametrize("step", [*STEPS, "backtest"])
@pytest.mark.parametrize(
    "change",
    [
        {"panel": changed("roa", 3)},
        {"panel": changed("outcome", 3)},
        {"catalogue": [replace(CATALOGUE[0], direction=-1), *CATALOGUE[1:]]},
        {"seed": 2},
    ],
)
def test_other_rows_features_or_settings_are_fitted_again(run, step, change):
    run(step)
    assert run(step, **change)[1]


@pytest.mark.parametrize("step", STEPS)
def test_a_test_year_refreshes_only_the_steps_that_read_it(run, step):
    run(step)
    assert bool(run(step, changed("roa", 9))[1]) == (step in ("classifications", "estimates"))


def test_the_backtest_forecasts_again_only_the_years_that_a_change_reaches(run, tmp_path):
    assert run("backtest", PANEL[PANEL["fiscal_year"] < 9])[1] == {5, 6}
    with_kept_years, fitted = run("backtest")
    assert fitted == {7} and with_kept_years == run("backtest", out=str(tmp_path / "fresh"))[0]
    assert run("backtest", lent=LENT[1:])[1] == {6}
    assert run("backtest", changed("financial_debt", 7), lent=LENT[1:])[1] == {5, 7}
