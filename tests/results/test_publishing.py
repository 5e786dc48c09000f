import signal
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

from firmstress.warehouse import folders
from running import PROGRAMS, Build, firmstress_build

REPLAY = "{replays: {crisis: {from_year: 2009, years: 1}}}"
FITTING = (
    "annual_pd_classifier_fits",
    "annual_pd_hazard_fits",
    "scenario_equations",
    "term_structure_fits",
    "monthly_pd_fits",
)
# Publishes a changed warehouse, and dies at the named step.
KILLED = """
import os, signal, sys, duckdb, pathlib
from firmstress.warehouse import folders
from firmstress.results import marts, tables
from firmstress.warehouse.settings import Settings

def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)

out, step = sys.argv[1:]
if step == "between_renames":
    folders._exchange = lambda *_: False
    rename = pathlib.Path.rename
    pathlib.Path.rename = lambda *paths: die(rename(*paths))
elif step != "never":
    setattr(tables, step, die)
session = duckdb.connect(out + "/warehouse.duckdb")
session.execute("update stress_summary set firms = 7; update dim_sectors set firms = 7")
marts.publish(session, session.table("main_internal.marts_to_publish"), Settings(out=out))
"""


def publish(out, dying_at):
    return subprocess.run([sys.executable, "-c", KILLED, out, dying_at]).returncode


def test_a_killed_publication_leaves_no_mixed_set_and_the_next_one_recovers(demo, out):
    build = Build(out, 0, "", "")
    (out / "marts" / "dashboard.pbix").write_text("mine")
    assert publish(out, "_write_database") == -signal.SIGKILL
    assert build.published() == demo.published()
    assert publish(out, "between_renames") == -signal.SIGKILL
    assert not (out / "marts").exists()

    assert publish(out, "never") == 0
    assert set(build["stress_summary"]["firms"]) == set(build["dim_sectors"]["firms"]) == {7}
    assert (out / "marts" / "dashboard.pbix").read_text() == "mine"
    assert not list(out.glob(".marts*"))


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems may take two renames")
def test_folders_change_places_in_one_step(tmp_path):
    for name in ("new", "current"):
        (tmp_path / name / f"{name}_file").mkdir(parents=True)
    folders.swap_in(tmp_path / "new", tmp_path / "current")
    assert (tmp_path / "new" / "current_file").exists() and (
        tmp_path / "current" / "new_file"
    ).exists()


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
    assert not any(name in build.printed for name in FITTING)
    for mart in ("stress_summary", "bank_capital", "lender_paths", "pd_attribution"):
        rows = build[mart]
        assert set(rows["scenario"]) == {"adverse", "baseline", "crisis"}
        before = rows[rows["scenario"] != "crisis"].reset_index(drop=True)
        pd.testing.assert_frame_equal(before, demo[mart], rtol=1e-6)
    assert len(build["quality_checks"]) == len(demo["quality_checks"])


def test_a_scenario_run_refuses_models_fitted_on_other_settings(demo, out):
    build = firmstress_build(out, "--vars", "{seed: 2}", "--", "--selector", "scenarios")
    assert build.status == 1 and "Run a whole build" in build.errors
    assert build.published() == demo.published()


def test_the_database_has_every_mart_with_a_comment_on_every_column(demo):
    with duckdb.connect(demo.out / "marts" / "marts.duckdb", read_only=True) as database:
        columns = database.sql("from duckdb_columns() where not internal").df()
        assert database.table("stress_summary").df().shape == demo["stress_summary"].shape
    assert set(columns["table_name"]) == set(demo.published())
    assert columns["comment"].str.len().gt(5).all()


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
