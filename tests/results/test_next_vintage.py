"""A quarter's routine in one output folder gives what a build from nothing gives."""

import json
import shutil

import duckdb
import pandas as pd
import pytest

from firmstress.demo.truth import LAST_YEAR
from firmstress.demo.writing import write_demo
from marts import MARTS, assert_same_marts
from running import firmstress_build

DATED = {"loans": "as_of", "firm_events": "event_date", "prices": "date"}
SETTINGS = {
    "pd_models": ["logit_1", "hazard_logit", "monotone"],
    "stress_draws": 8,
    "intensity_simulations": 8,
    "backtest_from_year": LAST_YEAR - 5,
    "debt_at_risk_limit": 0.6,
}


def without_the_last_year(whole, folder):
    shutil.copytree(whole, folder)
    for name, column in (DATED | {"statements": "fiscal_year", "macro": "year"}).items():
        rows = pd.read_parquet(whole / f"{name}.parquet")
        years = pd.to_datetime(rows[column]).dt.year if name in DATED else rows[column]
        rows[years < LAST_YEAR].to_parquet(folder / f"{name}.parquet")


def kept_results(out):
    return {path.relative_to(out / "cache/results") for path in out.glob("cache/results/**/*.*")}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The first build's kept results, the folder after two more builds, and a fresh one."""
    folder = tmp_path_factory.mktemp("vintages")
    write_demo(folder / "whole", firms=400, seed=1, file_format="parquet")
    without_the_last_year(folder / "whole", folder / "history")

    def build(out, data, settings, *words):
        given = json.dumps(SETTINGS | settings)
        return firmstress_build(folder / out, "--data", data, "--vars", given, *words).succeeded()

    first = kept_results(build("kept", "history", {}).out)
    shutil.copytree(folder / "kept" / "models", folder / "approved")
    frozen = {"frozen_models": "approved"}
    build("kept", "whole", frozen)
    changed = frozen | {"replays": {"crisis": {"from_year": 2008, "years": 2}}, "lgd": 0.5}
    kept = build("kept", "whole", changed, "--", "--selector", "scenarios")
    return first, kept, build("fresh", "whole", changed)


def test_a_new_vintage_and_then_a_new_scenario_give_the_marts_of_a_fresh_build(builds):
    assert_same_marts(*builds[1:])


def test_backtests_from_old_origins_were_reused(builds):
    first, kept, _ = builds
    reused = {path.parts[0] for path in first & kept_results(kept.out)}
    assert {"stress_hindcasts", "stress_hindcasts_pds", "monthly_pd_real_time"} <= reused


@pytest.mark.parametrize("mart", ["monthly_pds", "threshold_samples", "warning_signals"])
def test_kept_years_and_new_ones_are_in_the_order_of_a_fresh_build(builds, mart):
    kept, fresh = (each[mart][MARTS[mart]["config"]["meta"]["grain"]] for each in builds[1:])
    assert kept.equals(fresh)


@pytest.mark.parametrize("step", ["marks", "values", "scores", "months"])
def test_the_monthly_tables_kept_their_earlier_years(builds, step):
    # DuckDB's size counts the rows that were replaced too.
    with duckdb.connect(builds[1].out / "warehouse.duckdb", read_only=True) as warehouse:
        ((written, rows),) = warehouse.sql(
            f"""select estimated_size, (select count(*) from main_internal.monthly_pd_{step})
            from duckdb_tables() where table_name = 'monthly_pd_{step}'"""
        ).fetchall()
    assert rows < written < 1.2 * rows
