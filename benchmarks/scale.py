"""Time and peak memory of writing the demo at a given size, and of building on it.

python benchmarks/scale.py --firms 51000
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def measure(*words: str) -> None:
    started = time.perf_counter()
    process = subprocess.Popen([Path(sys.executable).with_name("firmstress"), *words])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"firmstress {words[0]} failed")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    peak = usage.ru_maxrss * bytes_per_unit / 1e9
    print(f"== {words[0]}: {time.perf_counter() - started:.0f} s, {peak:.1f} GB at peak")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--firms", default="3000")
    parser.add_argument("--no-build", action="store_true", help="only write the inputs")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure("demo", f"{folder}/data", "--firms", arguments.firms)
        if not arguments.no_build:
            measure("build", "--data", f"{folder}/data", "--out", f"{folder}/out")


if __name__ == "__main__":
    main()
