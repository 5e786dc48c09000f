"""Benchmarks of whole builds. Each side does the same work in turn, and then deletes its output."""

import os
import shutil
import sys
from itertools import product
from pathlib import Path

import duckdb

from measuring import run, scratch
from session import Build, Session, build
from sides import Side

# They file 530,000 firm-years before the economy's last year.
PAPER_FIRMS = 52_800
DEMO_FIRMS = 3000
_SMALL = {
    "statements.csv": """\
firm_id,fiscal_year,total_assets,total_liabilities,sales,operating_profit,financial_costs,\
net_profit,cash,long_term_debt
ALDER,2024,1000,600,2000,100,20,60,80,400
BIRCH,2024,800,500,900,60,15,30,40,300
CEDAR,2024,1500,900,1200,150,25,90,100,500
""",
    "scenarios.csv": "scenario,horizon,sales_shock,rate_shock\nadverse,1,-5,3\n",
}
_CRISIS = {"replays": {"crisis": {"from_year": 2008, "years": 3}}}
_SCENARIOS = ("--selector", "scenarios")


def small(session: Session) -> None:
    """Stress three firms by direct shocks, in a user's first build ever and in a later one."""
    for side in session.sides:
        first, later = [], []
        for _ in range(session.runs):
            with scratch() as folder:
                (data := folder / "data").mkdir()
                for name, text in _SMALL.items():
                    (data / name).write_text(text)
                first.append(build(side, folder / "first", {"data": str(data)}))
                # Code that leaves no cache has nothing but first builds.
                if any((folder / "cache").rglob("*")):
                    later.append(build(side, folder / "later", {"data": str(data)}))
        session.report("small, first ever", side, *first)
        session.report("small, later", side, *(later or first))


def demo(session: Session) -> None:
    """Build the demo, and then add a replay of the financial crisis to its scenarios."""
    settings: dict[str, object] = {"demo_firms": session.scaled(DEMO_FIRMS)}
    whole: dict[Side, list[Build]] = {side: [] for side in session.sides}
    added: dict[Side, list[Build]] = {side: [] for side in session.sides}
    # The sides take turns, so that a slow spell of the machine falls on both.
    for side in [*session.sides] * session.runs:
        with scratch() as folder:
            whole[side].append(build(side, folder / "out", settings))
            added[side].append(_add_crisis(side, folder / "out", settings))
    for side in session.sides:
        session.report("demo", side, *whole[side])
        session.report("demo, one more scenario", side, *added[side])


def us_listed(session: Session) -> None:
    data = Path(os.environ["FIRMSTRESS_TEST_DATA"], "us_listed").resolve()
    settings = {"source": "us_listed", "data": str(data)}
    for side in session.sides:
        with scratch() as folder:
            session.report("us_listed", side, build(side, folder / "out", settings))


def paper_size(session: Session) -> None:
    """Time a whole build, one more scenario, others in place of all, and then a new vintage."""
    with scratch() as root:
        history, vintage = write_economy(session, root, PAPER_FIRMS)
        # The sides take turns at each step, so that a slow spell of the machine falls on both.
        folders = {side: root / str(at) for at, side in enumerate(session.sides)}
        settings = {side: _settings(folder / "data", 3) for side, folder in folders.items()}
        for side, folder in folders.items():
            shutil.copytree(history, folder / "data")
            session.report("paper_size", side, build(side, folder / "out", settings[side]))
        for side, folder in folders.items():
            added = _add_crisis(side, folder / "out", settings[side])
            session.report("paper_size, one more scenario", side, added)

        changed: dict[Side, list[Build]] = {side: [] for side in folders}
        for run_number, (side, folder) in product(range(session.runs), folders.items()):
            # Each is new, so that no kept result serves it.
            changed[side].append(_put_slump(side, folder, settings[side], 3 + run_number / 10))
        for side, builds in changed.items():
            session.report("paper_size, another scenario", side, *builds)

        for side, folder in folders.items():
            shutil.copytree(folder / "out" / "models", frozen := folder / "frozen")
            shutil.copytree(vintage, folder / "data", dirs_exist_ok=True)
            later = build(side, folder / "out", settings[side] | {"frozen_models": str(frozen)})
            _expect(folder / "out", "fiscal_year - horizon = 2024")
            session.report("paper_size, a new vintage", side, later)
            shutil.rmtree(folder)


def ten_times(session: Session) -> None:
    """Time this checkout alone on ten times the paper's firms."""
    with scratch() as folder:
        history, _ = write_economy(session, folder, 10 * PAPER_FIRMS)
        large = build(session.ours, folder / "out", _settings(history, duckdb_memory_gb=4))
        session.report("ten_times", session.ours, large)
    if seconds := session.seconds.get(("paper_size", session.ours)):
        print(f"ten_times: {large.seconds / seconds:.1f} times the time of paper_size", flush=True)


def write_economy(session: Session, folder: Path, firms: int) -> tuple[Path, Path]:
    """Write a synthetic economy, and return the folders of its history and of its last year."""
    history, vintage = folder / "history", folder / "vintage"
    script = Path(__file__).with_name("economy.py")
    words = [script, history, vintage, session.scaled(firms)]
    run([sys.executable, *map(str, words)], folder, session.ours.environment(folder))
    return history, vintage


def _settings(data: Path, duckdb_memory_gb: int) -> dict[str, object]:
    """The settings of a large build. The limit on debt at risk turns on reverse stress."""
    return {"data": str(data), "duckdb_memory_gb": duckdb_memory_gb, "debt_at_risk_limit": 0.6}


def _add_crisis(side: Side, out: Path, settings: dict[str, object]) -> Build:
    """Add a replay of the financial crisis to the scenarios of a finished build."""
    changed = build(side, out, settings | _CRISIS, *_SCENARIOS)
    _expect(out, "scenario = 'crisis'")
    return changed


def _put_slump(side: Side, folder: Path, settings: dict[str, object], fall: float) -> Build:
    """Replace the scenarios of a finished build with three years in which GDP falls."""
    name = f"slump_{10 * fall:.0f}"
    years = "".join(f"{name},{horizon},{-fall}\n" for horizon in (1, 2, 3))
    (folder / "data" / "scenarios.parquet").unlink(missing_ok=True)
    (folder / "data" / "scenarios.csv").write_text(f"scenario,horizon,gdp_growth\n{years}")
    changed = build(side, folder / "out", settings, *_SCENARIOS)
    _expect(folder / "out", f"scenario = '{name}'")
    return changed


def _expect(out: Path, condition: str) -> None:
    """Stop unless a build published stress results of the kind that it was timed for."""
    with duckdb.connect() as reader:
        summary = reader.read_parquet(str(out / "marts" / "stress_summary.parquet"))
        if not len(summary.filter(condition)):
            sys.exit(f"{out} has no stress results with {condition}.")
