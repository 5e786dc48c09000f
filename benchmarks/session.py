"""One run of the benchmarks: its options, and the builds that it has measured."""

import json
import statistics
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from measuring import Usage, run
from sides import PROGRAM, Side

_SLOWEST, _LARGEST = 25, 8


@dataclass(frozen=True)
class Build:
    """What a build took, in all and by dbt node."""

    seconds: float
    gigabytes: float
    disk: float
    seconds_by_node: dict[str, float]
    gigabytes_by_node: dict[str, float]


def build(side: Side, out: Path, settings: Mapping[str, object], *dbt_words: str) -> Build:
    """Run `firmstress build` with a side's code, and with the user's cache folder beside `out`."""
    words = ["build", "--out", str(out), "--vars", json.dumps(settings), "--", *dbt_words]
    usage = run([PROGRAM, *words], out.parent, side.environment(out.parent / "cache"))
    results = json.loads((out / "target" / "run_results.json").read_text())
    if not Path(results["args"]["project_dir"]).samefile(side.root):
        sys.exit(f"{side.name} ran the dbt project in {results['args']['project_dir']}.")
    nodes = {result["unique_id"].split(".")[2]: result for result in results["results"]}
    # Hard links share their bytes.
    sizes = {path.stat().st_ino: path.stat().st_size for path in out.rglob("*")}
    return Build(
        usage.seconds,
        usage.gigabytes,
        sum(sizes.values()) / 1e9,
        {name: node["execution_time"] for name, node in nodes.items()},
        {name: _peak_during(node["timing"], usage) for name, node in nodes.items()},
    )


def _peak_during(steps: Sequence[Mapping[str, str]], usage: Usage) -> float:
    """The most that the build held while a node ran. Nodes that ran side by side share a peak."""
    ends = [step[end] for step in steps for end in ("started_at", "completed_at") if step[end]]
    moments = [datetime.fromisoformat(end).timestamp() for end in ends] or [0]
    first, last = min(moments), max(moments)
    return max((size for at, size in usage.samples.items() if first <= at <= last), default=0)


@dataclass
class Session:
    """`sides` starts with this checkout. `scale` multiplies the firms or rows of each benchmark."""

    sides: Sequence[Side]
    runs: int
    scale: float
    seconds: dict[tuple[str, Side], float] = field(default_factory=dict)

    @property
    def ours(self) -> Side:
        return self.sides[0]

    def scaled(self, size: int) -> int:
        return round(size * self.scale)

    def report(self, work: str, side: Side, *builds: Build) -> None:
        """Print the median build, its slowest and largest nodes, and this checkout's ratio."""
        times = [each.seconds for each in builds]
        median = builds[times.index(statistics.median_high(times))]
        line = f"{work}, {side.name}: {median.seconds:.1f} s, {median.gigabytes:.2f} GB"
        line += f", and {median.disk:.2f} GB on disk"
        if len(builds) > 1:
            line += f" (the median of {', '.join(f'{each:.1f}' for each in times)})"
        nodes = median.seconds_by_node
        print(line)
        print(f"  {sum(nodes.values()):.0f} s in {len(nodes)} nodes: {_top(nodes, _SLOWEST)}")
        print(f"  GB: {_top(median.gigabytes_by_node, _LARGEST)}")
        self.seconds[work, side] = median.seconds
        if side != self.ours:
            ratio = median.seconds / self.seconds[work, self.ours]
            print(f"{work}: {ratio:.2f} times as fast as {side.name}")
        sys.stdout.flush()


def _top(values: Mapping[str, float], count: int) -> str:
    names = sorted(values, key=lambda name: -values[name])[:count]
    return ", ".join(f"{name} {values[name]:.1f}" for name in names)
