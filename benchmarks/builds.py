"""Benchmarks of whole builds, each with its slowest and its largest models."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
import pandas as pd
import psutil

from firmstress.intake.tables import literal
from measuring import peak_of, wait_for

_PROGRAM = str(Path(sys.executable).with_name("firmstress"))
# Gives the paper's 518,000 firm-years.
_PAPER_FIRMS = 51_000
_SLOWEST, _LARGEST = 25, 5


@contextmanager
def scratch() -> Iterator[Path]:
    """Provide a temporary folder, which is kept after a failure for its logs."""
    folder = Path(tempfile.mkdtemp(prefix="firmstress-benchmark-"))
    print(f"Working in {folder}", file=sys.stderr, flush=True)
    yield folder
    shutil.rmtree(folder)


def measure(label: str, out: Path, *words: str) -> None:
    """Run a build, and print its time, memory and disk, and its slowest and largest models."""
    started = time.perf_counter()
    command = [_PROGRAM, "build", "--out", str(out), *words]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    memory = _memory_by_model(process, started)
    peak, seconds = wait_for(process), time.perf_counter() - started
    results = json.loads((out / "target" / "run_results.json").read_text())["results"]
    times = {result["unique_id"].split(".")[2]: result["execution_time"] for result in results}
    disk = sum(path.stat().st_size for path in out.rglob("*")) / 1e9
    print(f"{label}: {seconds:.0f} s, {peak:.1f} GB, and {disk:.1f} GB on disk")
    print(f"  {sum(times.values()):.0f} s in {len(times)} nodes: {_top(times, _SLOWEST, '.0f')}")
    print(f"  GB: {_top(memory, _LARGEST, '.1f')}", flush=True)


def _memory_by_model(process: subprocess.Popen[str], started: float) -> dict[str, float]:
    """Follow a build's lines of progress to their end, and return each model's peak gigabytes."""
    memory, ended, watched = {"start": 0.0}, threading.Event(), psutil.Process(process.pid)

    def watch() -> None:
        with suppress(psutil.Error):
            while not ended.wait(0.25):
                model = list(memory)[-1]
                memory[model] = max(memory[model], watched.memory_info().rss / 1e9)

    threading.Thread(target=watch, daemon=True).start()
    for line in process.stdout or ():
        if found := re.match(r"\[\d+/\d+\] (\w+)", line):
            model, size = list(memory.items())[-1]
            memory[found[1]] = 0
            print(f"{time.perf_counter() - started:.0f} s {model} {size:.1f} GB", file=sys.stderr)
    ended.set()
    return memory


def _top(values: dict[str, float], count: int, style: str) -> str:
    names = sorted(values, key=lambda name: -values[name])[:count]
    return ", ".join(f"{name} {values[name]:{style}}" for name in names)


def demo() -> None:
    with scratch() as out:
        measure("demo", out)


def us_listed() -> None:
    data = Path(os.environ["FIRMSTRESS_TEST_DATA"], "us_listed")
    with scratch() as out:
        measure("us_listed", out, "--source", "us_listed", "--data", str(data))


def sec() -> None:
    """Read sixty quarters of the SEC's data sets, up to the first gate."""
    with scratch() as folder:
        (data := folder / "data").mkdir()
        # A child's peak memory counts its parent's at the start, so another process writes these.
        peak_of([sys.executable, str(Path(__file__).with_name("sec_archive.py")), str(data), "15"])
        words = ["--source", "sec", "--data", str(data), "--"]
        measure("sec", folder / "out", *words, "--selector", "inputs")


def check() -> None:
    """Time `firmstress check` on a workbook of 1,000 firm-years, and on ever wider CSV files."""
    with scratch() as folder:
        peak_of([_PROGRAM, "demo", str(folder / "demo"), "--firms", "100"])
        statements = pd.read_csv(folder / "demo" / "statements.csv")
        for width in (0, 400, 1000, 4000):
            (data := folder / str(width)).mkdir()
            if width:
                further = pd.DataFrame(1.5, range(5), [f"x{at}" for at in range(width)])
                statements[:5].join(further).to_csv(data / "statements.csv", index=False)
            else:
                statements.to_excel(data / "statements.xlsx", index=False)
            started = time.perf_counter()
            subprocess.run(
                [_PROGRAM, "check", "--data", str(data)], check=True, capture_output=True
            )
            print(f"check, {width} further columns: {time.perf_counter() - started:.1f} s")


def _synthetic(data: Path, firms: int, duckdb_memory_gb: int) -> dict[str, object]:
    """Write a synthetic economy to `data`, and return the settings that build it.

    The limit on debt at risk turns on reverse stress.
    """
    peak_of([_PROGRAM, "demo", str(data), "--firms", str(firms)])
    return {"data": str(data), "duckdb_memory_gb": duckdb_memory_gb, "debt_at_risk_limit": 0.6}


def ten_times() -> None:
    """Time a build on ten times the paper's number of firms."""
    with scratch() as folder:
        settings = _synthetic(folder / "data", 10 * _PAPER_FIRMS, 8)
        measure("ten_times", folder / "out", "--vars", json.dumps(settings))


def paper_size() -> None:
    """Time a whole build, then another scenario, then one more vintage with frozen models."""
    with scratch() as folder:
        data, out, frozen = (folder / name for name in ("data", "out", "frozen"))
        settings = _synthetic(data, _PAPER_FIRMS, 3)
        measure("paper_size", out, "--vars", json.dumps(settings))

        next(data.glob("scenarios.*")).unlink()
        rows = "".join(f"slump,{horizon},-3\n" for horizon in (1, 2, 3))
        (data / "scenarios.csv").write_text("scenario,horizon,gdp_growth\n" + rows)
        words = ["--vars", json.dumps(settings), "--", "--selector", "scenarios"]
        measure("a new scenario", out, *words)

        shutil.copytree(out / "models", frozen)
        _add_vintage(data)
        before = _validated(out)
        settings["frozen_models"] = str(frozen)
        measure("a new vintage", out, "--vars", json.dumps(settings))
        for table, keys in _validated(out).items():
            anew = keys - before.get(table, set())
            print(f"  {table}: {len(anew)} of {len(keys)} parts validated again")


def _add_vintage(data: Path) -> None:
    source = literal(str(next(data.glob("statements.*"))))
    (data / "statements").mkdir()
    duckdb.execute(
        f"""copy (
            select * replace (
                2025 as fiscal_year, date '2025-12-31' as period_end, filed_on + 365 as filed_on
            ) from {source} where fiscal_year = 2024
        ) to {literal(str(data / "statements" / "2025.parquet"))}"""
    )


def _validated(out: Path) -> dict[str, set[str]]:
    """For each checked table, the fingerprints of its vintages and of the whole."""
    return {p.stem: set(json.loads(p.read_text())) for p in sorted(out.glob("cache/*-*.json"))}


BUILDS: dict[str, Callable[[], None]] = {
    build.__name__: build for build in (check, demo, us_listed, sec, paper_size, ten_times)
}
