"""What a later build of the demo reuses of the stress test and its backtest."""

import runpy
from types import SimpleNamespace

import pandas as pd
import pytest

from firmstress.run.frozen import read_frozen_files
from firmstress.stress.backtest import Backtest
from firmstress.stress.setup import StressTest
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from running import warehouse_of
from stressing import TABLES

HISTORY = ["stress_origins", "stress_transitions", "scenario_regression_panel", "annual_pd_panel"]


@pytest.fixture
def tables(demo):
    names = [*TABLES.split(), *HISTORY, "scenario_history"]
    with warehouse_of(demo) as warehouse:
        yield {name: warehouse.table(f"main_internal.{name}") for name in names}


def changed(tables, name, columns):
    return tables | {name: tables[name].project(f"* replace ({columns})")}


def test_the_fingerprint_of_a_stress_test_covers_all_but_its_scenarios(tables):
    usual = StressTest.read(tables).inputs
    assert StressTest.read(changed(tables, "stress_drivers", "0 as gdp_growth")).inputs == usual
    for change in (
        ("core_population", "sales + 1 as sales"),
        ("scenario_equations", "2 * estimate as estimate"),
        ("stress_donors", "null as donors"),
        ("stress_measures", "replace(expression, '2.0', '3.0') as expression"),
        ("annual_pd_panel", "roa / 2 as roa"),
        ("annual_pd_catalogue", "null as expression"),
        ("annual_pd_models", "model = 'logit_1' as is_champion"),
        ("run_scope", "'insolvency' as default_definition"),
    ):
        assert StressTest.read(changed(tables, *change)).inputs != usual, change


def test_a_backtest_redoes_only_the_origins_that_could_know_of_a_change(
    tables, tmp_path, monkeypatch
):
    settings = Settings(out=str(tmp_path), backtest_model="logit_1", stress_draws=2)
    monkeypatch.setattr(Settings, "from_relation", lambda _: settings)
    tables |= {name: tables[name].filter("hash(firm_id) % 8 = 0") for name in HISTORY}
    tables["stress_origins"] = tables["stress_origins"].filter("fiscal_year >= 2021")
    earlier = tables | {name: tables[name].filter("fiscal_year < 2024") for name in HISTORY}
    earlier["scenario_history"] = tables["scenario_history"].filter("year < 2024")
    earlier = changed(earlier, "annual_pd_panel", "'training_years' as sample")
    Backtest.read(earlier | {"annual_pd_panel": earlier["annual_pd_panel"].distinct()}).run("kept")
    fresh, redone = Backtest.read(tables).run(), {"_fit_pds": [], "_from_origin": []}

    def count(name, work):
        def counted(self, origin, *rest):
            redone[name].append(origin)
            return work(self, origin, *rest)

        monkeypatch.setattr(Backtest, name, counted)

    for name in redone:
        count(name, getattr(Backtest, name))
    reused = Backtest.read(tables).run("kept")
    pd.testing.assert_frame_equal(reused.to_pandas(), fresh.to_pandas())
    assert all(reused["intervals"].to_pylist())
    assert [sorted(each) for each in redone.values()] == [[2023], [2022, 2023]]

    # From here on only the choice of work matters.
    count("_from_origin", lambda *_: fresh.slice(0, 1))
    for name, column, year, expected in (
        ("stress_origins", "source_row", 2022, [[], []]),
        ("stress_origins", "sales", 2022, [[], [2022]]),
        ("stress_transitions", "next_sales", 2021, [[], [2022, 2023]]),
        ("scenario_regression_panel", "log_sales_change", 2023, [[], [2023]]),
        ("scenario_history", "gdp_growth", 2024, [[], [2022, 2023]]),
        ("annual_pd_panel", "roa", 2022, [[2023], [2021, 2022, 2023]]),
    ):
        when = "year" if name == "scenario_history" else "fiscal_year"
        tables = changed(tables, name, f"if({when} = {year}, 2, 1) * {column} as {column}")
        for each in redone.values():
            each.clear()
        Backtest.read(tables).run("kept")
        assert [sorted(each) for each in redone.values()] == expected, name


def test_the_published_slopes_are_used_when_frozen(demo, tables):
    frozen = read_frozen_files(Settings(frozen_models=str(demo.out / "models")))
    with warehouse_of(demo) as warehouse:
        for name in ("run_origin", "reference_sensitivities", "stress_donors"):
            tables[name] = warehouse.table(f"main_internal.{name}")
        # A fit would now find half the slopes.
        tables = changed(tables, "scenario_history", "2 * gdp_growth as gdp_growth")
        tables["stress_transitions"] = tables["stress_transitions"].filter("hash(firm_id) % 8 = 0")
        tables["pd_frozen"] = warehouse.from_arrow(frozen)
        model = runpy.run_path(project_dir() / "models/stress/intermediate/stress_donors.py")[
            "model"
        ]
        (row,) = model(SimpleNamespace(ref=tables.get, config=dict), warehouse).to_pylist()
        (fitted,) = tables["stress_donors"].to_arrow_table().to_pylist()
    assert row["slopes"] == fitted["slopes"] and row["frozen_in_year"] == 2024
