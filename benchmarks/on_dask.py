"""Builds the demo on a Dask cluster of separate processes, and compares it with one on threads."""

import sys
from importlib import import_module
from pathlib import Path

from builds import DEMO_FIRMS
from measuring import scratch
from session import Session, build
from sides import CHECKOUT

# DuckDB's sums differ in their last bits between any two builds.
_TOLERANCE = 1e-9
_SETTINGS_THAT_DIFFER = ("out", "dask_scheduler")


def dask(session: Session) -> None:
    """Time both builds, and stop if any mart differs."""
    sys.path.append(str(CHECKOUT / "tests"))
    settings = {"demo_firms": session.scaled(DEMO_FIRMS)}
    with scratch() as folder:
        threads, cluster = folder / "threads" / "out", folder / "cluster" / "out"
        threads.parent.mkdir()
        cluster.parent.mkdir()
        session.report("dask, on threads", session.ours, build(session.ours, threads, settings))
        start = import_module("clusters").local_cluster
        with start(folder, session.ours.environment(folder)) as address:
            sent = build(session.ours, cluster, settings | {"dask_scheduler": address})
        session.report("dask, on two worker processes", session.ours, sent)
        compare_marts(threads, cluster)


def compare_marts(first: Path, second: Path) -> None:
    import pandas as pd

    def read(out: Path, name: str) -> pd.DataFrame:
        rows = pd.read_parquet(out / "marts" / f"{name}.parquet")
        return rows[~rows["name"].isin(_SETTINGS_THAT_DIFFER)] if name == "run_settings" else rows

    names = sorted({path.stem for out in (first, second) for path in out.glob("marts/*.parquet")})
    rows, exact, differing = 0, 0, []
    for name in names:
        one, other = read(first, name), read(second, name)
        rows += len(one)
        exact += one.equals(other)
        try:
            pd.testing.assert_frame_equal(one, other, rtol=_TOLERANCE, atol=_TOLERANCE**2)
        except AssertionError as difference:
            differing.append(f"{name}: {str(difference)[:300]}")
    equal = len(names) - len(differing)
    line = f"dask: {equal} of {len(names)} marts, with {rows:,} rows, are equal to {_TOLERANCE}"
    print(f"{line}, and {exact} to the last bit", flush=True)
    if differing or not names:
        sys.exit("\n".join([*differing, f"See {first} and {second}."]))
