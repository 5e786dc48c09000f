"""Runs each benchmark and its peer in fresh processes, and prints time, memory and accuracy.

    python benchmarks/run.py [NAME ...]

The peers in R need Debian's r-cran-glmnet, r-cran-mgcv, r-cran-lme4 and libopenblas0-pthread.
"""

import json
import sys
import tempfile
from pathlib import Path

import builds
from cases import CASES
from measuring import peak_of

HERE = Path(__file__).parent


def compare(name: str) -> None:
    case, seconds = CASES[name], {}
    with tempfile.TemporaryDirectory() as folder:
        for side in ("ours", "peer") if case.peer else ("ours",):
            words = [sys.executable, __file__, "--side", side, name, folder]
            if side == "peer" and isinstance(case.peer, str):
                words = ["Rscript", str(HERE / "peers.R"), case.peer, folder]
            peak = peak_of(words)
            result = json.loads(Path(folder, "result.json").read_text())
            seconds[side] = result.pop("seconds")
            print(f"{name}, {side}: {seconds[side]:.3g} s, {peak:.1f} GB, {result}", flush=True)
    if case.peer:
        print(f"{name}: {seconds['peer'] / seconds['ours']:.1f} times faster\n", flush=True)


def main(words: list[str]) -> None:
    if words[:1] == ["--side"]:
        side, name, folder = words[1:]
        result = getattr(CASES[name], side)(Path(folder))
        Path(folder, "result.json").write_text(json.dumps(result))
        return
    if unknown := set(words) - {*CASES, *builds.BUILDS}:
        sys.exit(f"No benchmark {unknown}. Choose from: {', '.join([*CASES, *builds.BUILDS])}.")
    for name in words or [*CASES, "check", "demo", "paper_size"]:
        if name in CASES:
            compare(name)
        else:
            builds.BUILDS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
