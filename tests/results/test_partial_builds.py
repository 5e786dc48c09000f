"""What users do around one small published folder of real, not synthetic, firms."""

import os
import shutil
import subprocess

import pytest

from firmstress.cli import main
from firmstress.warehouse.project import project_dir
from running import PROGRAMS, firmstress_build, results_in, write_files

STATEMENTS = """\
firm_id,fiscal_year,total_assets,total_liabilities,net_profit,sales,operating_profit
x,2022,100,60,3,90,6
y,2022,200,160,-3,90,1
"""
# dbt would run this as a template.
OUT = "results {{ 1 + 1 }}"
WATCHLIST = ("--", "--select", "watchlist+")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    write_files(folder, {"data/statements.csv": STATEMENTS})
    return firmstress_build(folder / OUT, "--data", "data").succeeded()


@pytest.fixture
def out(first, tmp_path):
    """A copy of the published folder, beside a copy of its data."""
    return shutil.copytree(first.out.parent, tmp_path / "copy") / OUT


def test_a_folders_name_is_plain_text(first):
    assert {path.name for path in first.out.parent.iterdir()} == {"data", OUT}


def test_a_part_of_a_build_in_a_copy_writes_only_the_copy_and_keeps_the_users_files(first, out):
    def stamps():
        return {path: path.stat().st_mtime_ns for path in first.out.rglob("*")}

    before, own = stamps(), ["marts/own.parquet", "marts/marts.duckdb.bak", "reports/summary.xlsx"]
    write_files(out, dict.fromkeys(own, "mine"))
    selected = ["watchlist+", "quality_checks", "staging_reports"]
    build = firmstress_build(out, "--data", "data", "--", "--select", *selected).succeeded()
    assert stamps() == before
    assert results_in(out).keys() == results_in(first.out).keys() | set(own)
    assert len(build["quality_checks"]) == len(first["quality_checks"])
    assert {(out / name).read_text() for name in own} == {"mine"}
    assert results_in(next((out / "previous").iterdir())) == results_in(first.out)


def test_new_firm_years_are_never_published_beside_old_pds(first, out):
    write_files(out.parent, {"data/statements.csv": STATEMENTS + "z,2022,50,10,1,20,2\n"})
    part = firmstress_build(out, "--data", "data", "--", "--select", "+firm_years").succeeded()
    assert len(part.table("firm_years")) == 3
    build = firmstress_build(out, "--data", "data", *WATCHLIST)
    assert build.status == 1 and "statements.csv is new, changed or gone" in build.errors
    assert build.published() == first.published()


def test_a_setting_that_no_selected_model_read_is_refused(first, out):
    build = firmstress_build(out, "--data", "data", "--vars", "{tax_rate: 0.5}", *WATCHLIST)
    assert build.status == 1 and "tax_rate 0.25, and this build has 0.5" in build.errors
    assert results_in(out) == results_in(first.out)


def test_models_that_cannot_be_written_leave_the_marts_and_the_message_true(first, out):
    shutil.rmtree(out / "models")
    (out / "models").write_text("a file")
    stamp = (out / "marts").stat().st_ino
    build = firmstress_build(out, "--data", "data", *WATCHLIST)
    assert "Cannot publish" in build.errors and "Nothing was published" in build.errors
    assert (out / "marts").stat().st_ino == stamp and build.published() == first.published()


def test_a_users_file_with_the_workbooks_name_stops_the_build_at_its_start(first, out):
    write_files(out, {"reports/summary.xlsx": "mine"})
    build = firmstress_build(out, "--data", "data", "--vars", "{workbook: true}")
    assert build.status == 1 and "summary.xlsx was not written by firmstress" in build.errors
    assert "core_firm_years" not in build.built()
    assert (out / "reports" / "summary.xlsx").read_text() == "mine"


def test_the_demo_does_not_replace_real_results(first, out, capsys):
    warehouse = (out / "warehouse.duckdb").read_bytes()
    assert main(["build", "--out", str(out)]) == 1
    assert "Give your inputs with --data" in capsys.readouterr().err
    assert results_in(out) == results_in(first.out)
    assert (out / "warehouse.duckdb").read_bytes() == warehouse


def test_bare_dbt_knows_the_home_folder_and_a_retry_says_that_it_reads_nothing(tmp_path):
    write_files(
        tmp_path, {"data/statements.csv": STATEMENTS, "data/firms.csv": "firm_id,name\nx,A\nx,B\n"}
    )
    (home := tmp_path / "home").mkdir()

    def dbt(*words):
        places = [f"--{name}-dir={project_dir()}" for name in ("project", "profiles")]
        places += [f"--{name}-path={tmp_path / name}" for name in ("target", "log")]
        homes = {"HOME": str(home), "USERPROFILE": str(home)}
        return subprocess.run(
            [PROGRAMS / "dbt", *words, *places],
            cwd=tmp_path,
            env=os.environ | homes,
            capture_output=True,
            text=True,
        ).stdout

    settings = f"{{out: ~/res, data: '{tmp_path / 'data'}'}}"
    assert "firm_is_listed_once failed" in dbt("build", "--selector=inputs", "--vars", settings)
    assert (home / "res" / "reports" / "quality" / "2022.html").exists()
    assert not (tmp_path / "~").exists() and not (project_dir() / "~").exists()
    (tmp_path / "data" / "firms.csv").unlink()
    assert "does not read your files again, so use `dbt build`" in dbt("retry")
