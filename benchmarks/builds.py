"""Whole builds, each with its slowest models."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb

from firmstress.inputs.tables import literal
from measuring import peak_of, timed

# Gives the paper's 518,000 firm-years.
_PAPER_FIRMS = 51_000
_SLOWEST = 22


def measure(label: str, out: Path, *words: str) -> None:
    program = str(Path(sys.executable).with_name("firmstress"))
    peak, seconds = timed(lambda: peak_of([program, "build", "--out", str(out), *words]))
    results = json.loads((out / "target" / "run_results.json").read_text())["results"]
    slowest = sorted(results, key=lambda result: -result["execution_time"])[:_SLOWEST]
    profile = [f"{r['unique_id'].split('.')[2]} {r['execution_time']:.0f}" for r in slowest]
    size = (out / "reports" / "index.html").stat().st_size / 1e6
    print(
        f"{label}: {seconds:.0f} s, {peak:.1f} GB, report {size:.1f} MB\n  {', '.join(profile)}",
        flush=True,
    )


def single(label: str, *words: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure(label, Path(folder), *words)


def us_listed() -> None:
    data = Path(os.environ["FIRMSTRESS_TEST_DATA"], "us_listed")
    single("us_listed", "--source", "us_listed", "--data", str(data))


def life_cycle(label: str, firms: int, duckdb_memory_gb: int) -> None:
    """A whole build, then another scenario, then the last vintage again with frozen models."""
    with tempfile.TemporaryDirectory() as folder:
        data, out, frozen = (Path(folder, name) for name in ("data", "out", "frozen"))
        program = str(Path(sys.executable).with_name("firmstress"))
        peak_of([program, "demo", str(data), "--firms", str(firms)])
        settings = {"data": str(data), "duckdb_memory_gb": duckdb_memory_gb}
        measure(label, out, "--vars", json.dumps(settings))

        next(data.glob("scenarios.*")).unlink()
        rows = "".join(f"slump,{horizon},-3\n" for horizon in (1, 2, 3))
        (data / "scenarios.csv").write_text("scenario,horizon,gdp_growth\n" + rows)
        measure(
            f"{label}, a new scenario",
            out,
            "--vars",
            json.dumps(settings),
            "--",
            "--selector",
            "scenarios",
        )

        shutil.copytree(out / "models", frozen)
        source = literal(str(next(data.glob("statements.*"))))
        (data / "statements").mkdir()
        duckdb.execute(
            f"""copy (
                select * replace (
                    2025 as fiscal_year, date '2025-12-31' as period_end, filed_on + 365 as filed_on
                ) from {source} where fiscal_year = 2024
            ) to {literal(str(data / "statements" / "2025.parquet"))}"""
        )
        words = ["--vars", json.dumps(settings | {"frozen_models": str(frozen)})]
        measure(f"{label}, a new vintage", out, *words)


BUILDS: dict[str, Callable[[], None]] = {
    "demo": partial(single, "demo"),
    "us_listed": us_listed,
    "paper_size": partial(life_cycle, "paper_size", _PAPER_FIRMS, 3),
    "ten_times": partial(life_cycle, "ten_times", 10 * _PAPER_FIRMS, 8),
}
