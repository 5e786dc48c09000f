"""Runs whole builds as a user would, and reads what they publish."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

import duckdb
import pandas as pd
import pytest

from firmstress.warehouse.project import project_dir

PROGRAMS = Path(sys.executable).parent
# For builds whose subject is not the models.
LIGHT = "pd_models: [logit_1], stress_draws: 4, intensity_simulations: 8, backtest_from_year: 2030"


@dataclass
class Build:
    out: Path
    status: int
    printed: str
    errors: str

    def __getitem__(self, mart):
        return pd.read_parquet(self.out / "marts" / f"{mart}.parquet")

    def table(self, name):
        """From the warehouse, which a partial or failed build also writes."""
        with warehouse_of(self) as warehouse:
            return warehouse.table(name).to_arrow_table().to_pandas()

    def built(self):
        """The models that the last call of dbt built."""
        log, request = (self.table(f"main_internal.{name}") for name in ("run_log", "run_request"))
        return set(log.merge(request, on="invocation")["model"])

    def report(self, name):
        return (self.out / "reports" / "quality" / name).read_text(encoding="utf-8")

    def succeeded(self):
        assert self.status == 0, self.errors or self.printed
        return self

    def published(self):
        return {path.stem: path.read_bytes() for path in (self.out / "marts").glob("*.parquet")}

    def coverage(self, capability):
        return self["run_coverage"].set_index("capability").loc[capability]


def _run(words, out, cwd):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    return Build(out, done.returncode, done.stdout, done.stderr)


def firmstress_build(out, *words):
    return _run([PROGRAMS / "firmstress", "build", "--out", out.name, *words], out, out.parent)


def dbt_build(out, settings=""):
    scratch = ["--target-path", out.parent / "target", "--log-path", out.parent / "logs"]
    words = [PROGRAMS / "dbt", "build", "--vars", f"{{out: '{out}', {settings}}}", *scratch]
    return _run(words, out, project_dir())


def warehouse_of(build):
    return duckdb.connect(build.out / "warehouse.duckdb", read_only=True)


def results_in(out):
    """The content of every file among a folder's marts, models and reports, by its path."""
    paths = [path for name in ("marts", "models", "reports") for path in (out / name).rglob("*")]
    return {
        path.relative_to(out).as_posix(): path.read_bytes()
        for path in paths
        if path.is_file() and path.name != ".manifest.json"
    }


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(dedent(content).lstrip("\n"), encoding="utf-8")


def real_data(name):
    folder = os.environ.get("FIRMSTRESS_TEST_DATA")
    if not folder:
        pytest.skip("FIRMSTRESS_TEST_DATA does not name a folder of real data")
    return Path(folder).absolute() / name
