import duckdb
import numpy as np
import pandas as pd
import pytest

from firmstress.term_structure import simulation
from firmstress.term_structure.dynamics import Dynamics
from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.term_structure.projection import project_pds
from firmstress.warehouse.settings import Settings
from intensities import filing_economy, listed_economy


def project(panel, macro, model, **settings):
    checked = Settings(intensity_simulations=200, **settings)
    models = {"market": model.model_dump_json()}
    rows = project_pds(
        duckdb.from_df(panel), models, macro, {"slump": 2}, 2019, checked
    ).to_pylist()
    return {row["variant"]: row for row in rows}


@pytest.fixture(scope="module")
def economy():
    panel, macro = listed_economy(firms=150)
    return panel, macro, IntensityModel.fit(panel, BASES["market"], 0.01)


def medians(row, country="all"):
    groups = pd.DataFrame(row["groups"]).query(f"sector == 'all' and country == '{country}'")
    return groups.set_index("horizon_months")["median_pd"]


def test_month_zero_is_the_models_own_pd_and_workers_do_not_matter(economy):
    panel, _, model = economy
    rows = project(*economy)
    own = model.curves(panel[panel["is_start"]].sort_values("firm_id"), np.array([12]))[0][:, 0]
    start = pd.DataFrame(rows["scenario"]["firms"]).query("horizon_months == 0")
    np.testing.assert_allclose(start.sort_values("firm_id")["pd"], own, rtol=1e-4)
    assert medians(rows["scenario"])[0] == pytest.approx(np.median(own), rel=1e-4)
    assert rows == project(*economy, threads=1)


def test_a_slump_raises_the_median_as_far_as_the_true_equation_says(economy):
    panel, _, model = economy
    rows = project(*economy)
    # Growth 4 points lower takes 0.08 a month off the distance.
    firms = panel[panel["is_start"]]
    lowered = firms.assign(distance_to_default=firms["distance_to_default"] - 0.08 * 24)
    now, then = (np.median(model.curves(each, np.array([12]))[0]) for each in (firms, lowered))
    ratio = medians(rows["scenario"])[24] / medians(rows["benchmark"])[24]
    assert ratio > 2 and ratio == pytest.approx(then / now, rel=0.25)
    assert medians(rows["gdp_growth"])[24] == medians(rows["scenario"])[24]


def test_a_country_follows_its_own_variable(economy):
    panel, macro, model = economy
    panel = panel.assign(country=np.where(panel["firm_id"] < "5", "Chile", "Peru"))
    calm = macro[macro["scenario"].isna()].assign(variable="peru_gdp_growth")
    rows = project(panel, pd.concat([macro, calm]), model)
    for country, is_hit in (("Chile", True), ("Peru", False)):
        gap = medians(rows["scenario"], country)[24] - medians(rows["benchmark"], country)[24]
        assert (gap > 0) == is_hit


def test_variants_on_fewer_simulations_stay_close_and_leave_the_scenario_alone(
    economy, monkeypatch
):
    monkeypatch.setattr(simulation, "_BLOCK_ROWS", 600)
    whole = project(*economy)
    monkeypatch.setattr(simulation, "_VARIANT_ROWS", 1)
    fewer = project(*economy)
    assert fewer["scenario"] == whole["scenario"] and fewer["benchmark"] != whole["benchmark"]
    np.testing.assert_allclose(medians(fewer["benchmark"]), medians(whole["benchmark"]), rtol=0.02)
    assert medians(fewer["gdp_growth"])[24] == pytest.approx(medians(fewer["scenario"])[24])


MEASURES = ["median_pd", "mean_pd", "debt_weighted_pd"]


@pytest.fixture(scope="module", params=range(4))
def filers(request):
    panel, history = filing_economy(seed=request.param)
    return panel, history, IntensityModel.fit(panel, BASES["accounts"], 0.01)


def along(filers, **gaps):
    """The measures in years 0 to 3, when growth and returns differ from their means by `gaps`."""
    panel, history, model = filers
    usual = history.mean() * [1, 0, 1]
    path = pd.DataFrame(
        {name: usual[name] + np.array(gaps.get(name, [0, 0, 0])) for name in history},
        pd.RangeIndex(2020, 2023, name="number"),
    )
    macro = pd.concat([history, path.assign(scenario="path")]).reset_index()
    macro = macro.melt(["scenario", "number"], value_name="change")
    macro = macro.assign(periods_per_year=1, is_growth=macro["variable"] == "gdp_growth")
    models, settings = {"accounts": model.model_dump_json()}, Settings(intensity_simulations=16)
    whole = project_pds(
        duckdb.from_df(panel), models, macro, {"path": 3}, 2019, settings
    ).to_pylist()[0]
    return pd.DataFrame(whole["groups"]).query("sector == 'all'")[MEASURES].to_numpy()


def test_usual_years_leave_the_median_where_it_began(filers):
    median = along(filers)[:, 0]
    np.testing.assert_allclose(median, median[0], rtol=0.15)


def test_a_crash_counts_once_and_a_full_rebound_only_undoes_it(filers):
    panel, _, model = filers
    ratios = along(filers, stock_return=[-0.7, 0.35, 0.35]) / along(filers)
    firms = panel[panel["is_start"]]
    crashed = firms.assign(market_cover=firms["market_cover"] - 0.7)
    now, then = (np.median(model.curves(each, np.array([12]))[0]) for each in (firms, crashed))
    assert ratios[1, 0] == pytest.approx(then / now, rel=0.15)
    assert (ratios[1] > ratios[2]).all() and (ratios[2] > 1.1).all()
    np.testing.assert_allclose(ratios[3], 1, rtol=1e-5)


def test_a_recession_with_a_partial_rebound_stays_above_usual_years(filers):
    assert (along(filers, gdp_growth=[-0.06, -0.04, 0.05])[1:] > along(filers)[1:]).all()


@pytest.mark.parametrize("variable", ["gdp_growth", "stock_return"])
def test_a_harsher_scenario_is_never_safer(filers, variable):
    rng = np.random.default_rng(0)
    gaps = {name: rng.normal(0, 0.03, 3) for name in filers[1]}
    harsher = gaps | {variable: gaps[variable] - [0.02, 0, 0]}
    assert (along(filers, **harsher) >= along(filers, **gaps)).all()


def test_rate_cuts_give_no_relief_and_rises_never_help(filers):
    slump = {"gdp_growth": [-0.03, -0.01, 0]}
    held = along(filers, **slump)
    np.testing.assert_array_equal(along(filers, **slump, policy_rate=[-0.03, -0.01, 0.01]), held)
    assert (along(filers, **slump, policy_rate=[0.03, 0, 0]) >= held).all()


class Projector:
    """Projects an annual economy into one output folder, and notes the work that was not reused."""

    def __init__(self, out, monkeypatch):
        self.panel, history = filing_economy(seed=0, firms=100)
        self.model = IntensityModel.fit(self.panel, BASES["accounts"], 0.01)
        self.past = history.reset_index().melt("number", value_name="change").assign(scenario=None)
        self.settings = {"out": str(out), "intensity_simulations": 8}
        fit, run = Dynamics.fit, simulation.Simulation.run

        def noting_fit(*given):
            self.fits += 1
            return fit(*given)

        def noting_run(own, *given):
            self.paths = len(own.paths)
            return run(own, *given)

        monkeypatch.setattr(Dynamics, "fit", noting_fit)
        monkeypatch.setattr(simulation.Simulation, "run", noting_run)

    def __call__(self, growth, kept_as="paths"):
        """`growth` has each scenario's GDP growth by year."""
        self.fits = self.paths = 0
        rows = [(s, 2020 + at, each) for s, path in growth.items() for at, each in enumerate(path)]
        ahead = pd.DataFrame(rows, columns=["scenario", "number", "change"])
        macro = pd.concat([self.past, ahead.assign(variable="gdp_growth")])
        macro = macro.assign(periods_per_year=1, is_growth=macro["variable"] == "gdp_growth")
        models, years = (
            {"accounts": self.model.model_dump_json()},
            {s: len(growth[s]) for s in growth},
        )
        panel, settings = duckdb.from_df(self.panel), Settings(**self.settings)
        return project_pds(panel, models, macro, years, 2019, settings, kept_as).to_pylist()


SLUMP = {"slump": [-0.03, -0.01]}


@pytest.fixture
def projector(tmp_path, monkeypatch):
    projector = Projector(tmp_path, monkeypatch)
    projector(SLUMP)
    return projector


def test_a_new_scenario_reuses_the_equations_and_the_other_paths(projector):
    both = SLUMP | {"boom": [0.05, 0.04]}
    reused = projector(both)
    # The scenario and its one variable. The benchmark is shared.
    assert (projector.fits, projector.paths) == (0, 2)
    assert projector(both) == reused and (projector.fits, projector.paths) == (0, 0)
    assert projector(both, kept_as=None) == reused and (projector.fits, projector.paths) == (1, 5)


@pytest.mark.parametrize(
    ("change", "fits"),
    [
        (lambda p: p.panel.update({"liquidity": {0: 3.0}}), 1),
        (lambda p: p.panel.update({"sector": {0: "b"}}), 1),
        (lambda p: p.past.update({"change": {3: 0.5}}), 1),
        (lambda p: p.model.default[0].__setitem__(0, -3), 1),
        (lambda p: p.settings.update(risk_factor_variables=["gdp_growth"]), 1),
        (lambda p: p.settings.update(seed=2), 1),
        (lambda p: p.settings.update(intensity_simulations=9), 0),
    ],
)
def test_each_kind_of_change_refreshes_the_projections(projector, change, fits):
    change(projector)
    projector(SLUMP)
    assert (projector.fits, projector.paths) == (fits, 3)


def test_a_longer_scenario_refreshes_all_since_it_changes_the_draws(projector):
    both = SLUMP | {"long": [0.0] * 3}
    assert projector(both) == projector(both, kept_as=None)
