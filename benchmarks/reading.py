"""Benchmarks of reading the inputs, on this checkout alone."""

import sys
from pathlib import Path

from measuring import run, scratch
from session import Session, build
from sides import PROGRAM

_SEC_YEARS = 15


def sec(session: Session) -> None:
    """Read sixty quarters of the SEC's data sets, up to the first gate."""
    with scratch() as folder:
        (data := folder / "data").mkdir()
        script, years = Path(__file__).with_name("sec_archive.py"), session.scaled(_SEC_YEARS) or 1
        run([sys.executable, script, data, str(years)], folder, session.ours.environment(folder))
        settings = {"source": "sec", "data": str(data)}
        read = build(session.ours, folder / "out", settings, "--selector", "inputs")
        session.report("sec", session.ours, read)


def check(session: Session) -> None:
    """Time `firmstress check` on a workbook of 1,000 firm-years, and on ever wider CSV files."""
    import pandas as pd

    with scratch() as folder:
        environment = session.ours.environment(folder / "cache")
        run([PROGRAM, "demo", "demo", "--firms", "100"], folder, environment)
        statements = pd.read_csv(folder / "demo" / "statements.csv")
        for width in (0, 400, 1000, 4000):
            (data := folder / str(width)).mkdir()
            if width:
                further = pd.DataFrame(1.5, range(5), [f"x{at}" for at in range(width)])
                statements[:5].join(further).to_csv(data / "statements.csv", index=False)
            else:
                statements.to_excel(data / "statements.xlsx", index=False)
            seconds = run([PROGRAM, "check", "--data", data], folder, environment).seconds
            print(f"check, {width} further columns: {seconds:.1f} s", flush=True)
