"""Times our side and its peer in turn, each run in a fresh process."""

import json
import statistics
import sys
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
    seconds = []
    with scratch() as folder:
        for side, function in zip(("ours", "peer"), CASES[name], strict=False):
            times, peak = [], 0.0
            for _ in range(session.runs):
                words = _command(function, session.scale)
                peak = max(peak, run(words, folder, session.ours.environment(folder)).gigabytes)
                result = json.loads((folder / "result.json").read_text())
                times.append(result.pop("seconds"))
            seconds.append(statistics.median(times))
            each = ", ".join(f"{time:.3g}" for time in times)
            print(f"{name}, {side}: {seconds[-1]:.3g} s ({each}), {peak:.1f} GB, {result}")
            sys.stdout.flush()
    if len(seconds) > 1:
        print(f"{name}: {seconds[1] / seconds[0]:.1f} times as fast as the peer", flush=True)


def _command(function: str, scale: float) -> list[str]:
    """The command that calls a function, and leaves what it returns in `result.json`."""
    module, name = function.split(".")
    if module == "R":
        return ["Rscript", str(_HERE / "peers.R"), name, "."]
    return [sys.executable, __file__, module, name]


if __name__ == "__main__":
    from importlib import import_module

    returned = getattr(import_module(sys.argv[1]), sys.argv[2])(Path.cwd())
    Path("result.json").write_text(json.dumps(returned))
