"""Runs benchmarks by name, and prints time, memory and accuracy. See docs/performance.md."""

import argparse
from collections.abc import Callable
from functools import partial

import builds
import on_dask
import peers
import pipeline
import reading
import sides
from measuring import scratch
from session import Session

_SIDE_BY_SIDE = (builds.small, builds.demo, builds.us_listed, builds.paper_size)
# They run in this order, so `ten_times` can compare itself with `paper_size`.
_BENCHMARKS: dict[str, Callable[[Session], None]] = {
    **{name: partial(peers.compare, name) for name in peers.CASES},
    **{each.__name__: each for each in (*_SIDE_BY_SIDE, builds.ten_times)},
    **{each.__name__: each for each in (pipeline.pipeline, reading.sec, reading.check)},
    "dask": on_dask.dask,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=_BENCHMARKS)
    parser.add_argument(
        "--against", metavar="REV", default="6a27c55", help="the commit to time beside, or none"
    )
    parser.add_argument("--runs", type=int, default=3, help="the runs behind a median")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the sizes, for a trial")
    options = parser.parse_args()
    with scratch() as folder:
        timed = [sides.this_checkout()]
        if options.against != "none" and any(f.__name__ in options.names for f in _SIDE_BY_SIDE):
            timed.append(sides.commit(options.against, folder))
        session = Session(timed, options.runs, options.scale)
        for name, benchmark in _BENCHMARKS.items():
            if name in options.names:
                benchmark(session)


if __name__ == "__main__":
    main()
