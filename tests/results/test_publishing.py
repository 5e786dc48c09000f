import os
import signal
import subprocess
import sys

import duckdb
import pandas as pd
import pyarrow.parquet as pq
import pytest

from running import PROGRAMS, firmstress_build, results_in

REPLAY = "{replays: {crisis: {from_year: 2009, years: 1}}}"
FITTING = (
    "annual_pd_classifier_fits",
    "annual_pd_hazard_fits",
    "scenario_equations",
    "term_structure_fits",
    "monthly_pd_fits",
    "monthly_pd_real_time",
)
READ_ALL = """
import sys, duckdb
print(duckdb.__version__)
database = duckdb.connect(sys.argv[1], read_only=True)
for (name,) in database.sql("show tables").fetchall():
    print(name, database.sql(f"select count(*), max(hash(t)) from {name} as t").fetchone()[0])
"""


def test_a_new_scenario_refits_nothing_and_no_reader_or_dead_build_blocks_it(demo, out):
    words = ["--vars", REPLAY, "--", "--selector", "scenarios"]
    first = subprocess.Popen(
        [PROGRAMS / "firmstress", "build", "--out", out, *words], stdout=subprocess.PIPE
    )
    first.stdout.readline()
    first.send_signal(signal.SIGSTOP)
    second = firmstress_build(out)
    first.kill()
    first.communicate()
    assert second.status == 1 and "Another build is running" in second.errors

    with (
        duckdb.connect(out / "marts" / "marts.duckdb", read_only=True) as dashboard,
        (out / "marts" / "stress_summary.parquet").open("rb") as parquet,
    ):
        build = firmstress_build(out, *words).succeeded()
        assert dashboard.sql("select count(*) from dim_scenarios").fetchall() == [(3,)]
        assert parquet.read() == demo.published()["stress_summary"]
    assert "headlines" in (built := build.built()) and built.isdisjoint(FITTING)
    for mart in ("stress_summary", "bank_capital", "lender_paths", "pd_attribution"):
        rows = build[mart]
        assert set(rows["scenario"]) == {"adverse", "baseline", "crisis"}
        before = rows[rows["scenario"] != "crisis"].reset_index(drop=True)
        pd.testing.assert_frame_equal(before, demo[mart], rtol=1e-6)
    assert len(build["quality_checks"]) == len(demo["quality_checks"])
    (earlier,) = (out / "previous").iterdir()
    assert results_in(earlier) == results_in(demo.out)


def test_a_scenario_run_refuses_models_fitted_on_other_settings(demo, out):
    build = firmstress_build(out, "--vars", "{seed: 2}", "--", "--selector", "scenarios")
    assert build.status == 1 and "Run a whole build" in build.errors
    assert "seed 1, and this build has 2" in build.errors and "stress_draws" not in build.built()
    assert build.published() == demo.published()


def test_the_database_has_every_mart_with_a_comment_on_every_column(demo):
    with duckdb.connect(demo.out / "marts" / "marts.duckdb", read_only=True) as database:
        columns = database.sql("from duckdb_columns() where not internal").df()
        assert database.table("stress_summary").df().shape == demo["stress_summary"].shape
    assert set(columns["table_name"]) == set(demo.published())
    assert columns["comment"].str.len().gt(5).all()


def test_the_duckdb_that_bi_drivers_ship_opens_the_database(demo):
    folder = os.environ.get("FIRMSTRESS_OLD_DUCKDB")
    if not folder:
        pytest.skip("FIRMSTRESS_OLD_DUCKDB does not name a folder with DuckDB 1.1")
    words = [sys.executable, "-c", READ_ALL, demo.out / "marts" / "marts.duckdb"]
    done = subprocess.run(
        words, env=os.environ | {"PYTHONPATH": folder}, capture_output=True, text=True
    )
    assert done.stdout.startswith("1.1."), done.stderr
    rows = {name: int(count) for name, count in map(str.split, done.stdout.splitlines()[1:])}
    files = (demo.out / "marts").glob("*.parquet")
    assert rows == {path.stem: pq.read_metadata(path).num_rows for path in files}


@pytest.mark.parametrize(
    ("key", "dimension"),
    [
        ("firm_id", "dim_firms"),
        ("sector", "dim_sectors"),
        ("scenario", "dim_scenarios"),
        ("model", "dim_models"),
    ],
)
def test_every_marts_keys_are_in_the_shared_dimensions(demo, key, dimension):
    as_received = ("filings", "quarantined_filings")
    assert demo[dimension][key].is_unique
    with duckdb.connect(demo.out / "marts" / "marts.duckdb", read_only=True) as database:
        marts = database.execute(
            "select table_name from duckdb_columns() where column_name = ?", [key]
        )
        for (mart,) in marts.fetchall():
            strays = database.sql(
                f"select {key} from {mart} where {key} is not null except select {key} from "
                f"{dimension}"
            )
            assert mart in as_received or not strays.fetchall(), mart


def test_a_bare_dbt_build_ends_with_the_answer_and_no_noise(demo):
    assert "In the worst year of the adverse scenario" in demo.printed
    assert str(demo.out / "reports" / "index.html") in demo.printed
    assert not demo.errors and "WARNING" not in demo.printed and "eprecat" not in demo.printed
