"""Upgrades the project, output folder and saved models of a user of commit 6a27c55.

`6a27c55/project` is what that commit's `firmstress init` wrote. `work.tar.xz` is what the user then
added: inputs on 30 synthetic firms, a saved model of every kind, and the output of
`dbt build --vars '{frozen_models: saved}'` without its report.
"""

import shutil
import subprocess
import sys
import tarfile

import duckdb
import pandas as pd
import pytest

from firmstress.warehouse.project import project_dir
from releases import INTERFACE, RELEASE
from running import PROGRAMS, Build, firmstress_build, results_in, warehouse_of

FROZEN = "{frozen_models: saved}"
# One process for all, since starting dbt takes as long as running a selector.
RUN_SELECTORS = """
import sys
from dbt.cli.main import dbtRunner

given = ["--vars", sys.argv[1], "--quiet"]
runner = dbtRunner(manifest=dbtRunner().invoke(["parse", *given]).result)
for name in sys.argv[2:]:
    outcome = runner.invoke(["build", "--selector", name, *given])
    assert outcome.success, name
    print(name, *(each.node.name for each in outcome.result.results))
"""


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    folder = shutil.copytree(RELEASE / "project", tmp_path_factory.mktemp("old") / "project")
    with tarfile.open(RELEASE / "work.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    packages = folder / "packages.yml"
    packages.write_text(packages.read_text().replace("PACKAGE", str(project_dir())))
    return Build(folder / "output", 0, "", "")


def upgrade(before, parent):
    folder = shutil.copytree(before.out.parent, parent / "project")
    subprocess.run([PROGRAMS / "dbt", "deps"], cwd=folder, check=True, capture_output=True)
    return folder / "output"


@pytest.fixture(scope="module")
def after(before, tmp_path_factory):
    out = upgrade(before, tmp_path_factory.mktemp("new"))
    return firmstress_build(out, "--vars", FROZEN).succeeded()


def test_saved_models_of_every_kind_give_the_pds_that_they_gave(before, after):
    assert before["firm_pds"]["model"].nunique() == 12
    pd.testing.assert_frame_equal(after["firm_pds"], before["firm_pds"], rtol=1e-6)


def test_a_rebuild_keeps_the_accounts_and_leaves_no_former_table(before, after):
    released = before["firm_years"]
    pd.testing.assert_frame_equal(after["firm_years"][released.columns], released, rtol=1e-12)
    assert set(before.published()) <= set(after.published())
    with warehouse_of(after) as warehouse:
        tables = set(warehouse.sql("show all tables").df()["name"])
    files = [*project_dir().glob("models/**/*.*"), *project_dir().glob("seeds/*.csv")]
    assert tables - {path.stem for path in files} == {"statements", "run_log", "run_request"}


def test_the_released_results_are_kept_whole_and_the_database_is_rewritten(before, after):
    (earlier,) = (after.out / "previous").iterdir()
    assert results_in(earlier) == results_in(before.out)
    with duckdb.connect(after.out / "marts" / "marts.duckdb", read_only=True) as database:
        ((tags,),) = database.sql(
            "select tags from duckdb_databases() where not internal"
        ).fetchall()
    assert tags["storage_version"].startswith("v1.0.0")


def test_the_old_project_builds_with_each_of_its_selectors(after, tmp_path):
    folder = shutil.copytree(after.out.parent, tmp_path / "project", symlinks=True)
    with (folder / "data" / "scenarios.csv").open("a") as scenarios:
        scenarios.write("milder,1,-5,1\n")
    # First, while the warehouse is still that of a whole build.
    names = sorted(INTERFACE["selectors"], key=lambda name: name != "scenarios")
    words = [sys.executable, "-c", RUN_SELECTORS, FROZEN, *names]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr

    built = {words[0]: set(words) for line in done.stdout.splitlines() if (words := line.split())}
    for name, marts in INTERFACE["selectors"].items():
        assert set(marts) <= built[name], name
    summary = Build(folder / "output", 0, "", "")["stress_summary"]
    assert set(summary["scenario"]) == {"adverse", "milder", "baseline"}


def test_new_scenarios_on_the_old_warehouse_ask_for_a_whole_build(before, tmp_path):
    words = ["--vars", FROZEN, "--", "--selector", "scenarios"]
    build = firmstress_build(upgrade(before, tmp_path), *words)
    assert build.status == 1 and "Run a whole build" in build.errors
    assert "dbt.log" not in build.errors and build.published() == before.published()
