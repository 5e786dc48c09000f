"""Times our side and its peer in turn, each in a process of its own."""

import json
import statistics
import sys
from importlib import import_module
from pathlib import Path

from measuring import run, scratch
from session import Session

_HERE = Path(__file__).parent
# Our function and its peer's, as `module.function`. The module `R` is peers.R.
CASES = {
    "classifiers": ("classifiers.ours", "classifiers.peer"),
    "lasso": ("cases.lasso", "R.lasso"),
    "lasso_skewed": ("cases.lasso_skewed", "R.lasso"),
    "gam": ("cases.gam", "R.additive"),
    "frailty": ("cases.frailty", "R.frailty"),
    "probit": ("cases.probit", "cases.probit_in_statsmodels"),
    "losses": ("cases.losses", "cases.losses_by_plain_draws"),
    "hazards": ("cases.hazards",),
    "projection": ("cases.projection",),
}


def compare(name: str, session: Session) -> None:
    """Print each side's median time, with its peak memory and its measures of accuracy."""
    medians = []
    with scratch() as folder:
        for side, function in zip(("ours", "peer"), CASES[name], strict=False):
            usage = run(_command(function, session), folder, session.ours.environment(folder))
            results = list(map(json.loads, (folder / "results").read_text().splitlines()))
            times = [result.pop("seconds") for result in results]
            medians.append(statistics.median_high(times))
            line = f"{name}, {side}: {medians[-1]:.3g} s, {usage.gigabytes:.1f} GB"
            each = ", ".join(f"{seconds:.3g}" for seconds in times)
            print(f"{line} (the median of {each}), {results[-1]}", flush=True)
    if len(medians) > 1:
        print(f"{name}: {medians[1] / medians[0]:.1f} times as fast as the peer", flush=True)


def _command(function: str, session: Session) -> list[str]:
    """The command that calls a function for each run, and leaves lines of JSON in `results`."""
    module, name = function.split(".")
    if module == "R":
        return ["Rscript", str(_HERE / "peers.R"), name, str(session.runs)]
    return [sys.executable, __file__, module, name, str(session.runs), str(session.scale)]


def _call(module: str, name: str, runs: str, scale: str) -> None:
    function = getattr(import_module(module), name)
    results = [function(Path.cwd(), float(scale)) for _ in range(int(runs))]
    Path("results").write_text("\n".join(map(json.dumps, results)))


if __name__ == "__main__":
    _call(*sys.argv[1:])
