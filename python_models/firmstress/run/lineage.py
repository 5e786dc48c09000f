"""Traces each table of the warehouse back to the settings, files and code that it was made from.

Each model adds a step to `run_log` in the transaction that replaces its table. The three models
that read the outside world log what they found. Every other table has the facts that its parents
had at the time, so no order of partial builds can pass an old table off as new.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from firmstress.run import facts
from firmstress.run.facts import Fact, Facts

PUBLISHING = "published_marts"
_UNKNOWN = Fact("step", "unknown")


@dataclass(frozen=True)
class Node:
    """A model or seed of the dbt project."""

    parents: list[str]
    tags: list[str]
    checksum: str
    is_mart: bool
    is_view: bool
    is_selected: bool


class Step(NamedTuple):
    """One build of a model. `found` is empty unless the model reads the outside world."""

    model: str
    checksum: str
    found: Facts = frozenset()


class Lineage:
    def __init__(self, nodes: Mapping[str, Node], steps: Iterable[Step]) -> None:
        self._nodes, self._steps = nodes, list(steps)
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, step in enumerate(self._steps):
            self._positions[step.model].append(position)
        self._known: dict[int, Facts] = {}

    def first_stale(self, current: Facts, to_be_built: Collection[str] = ()) -> str | None:
        """A sentence on a table that publishing needs and that does not have the `current` facts.

        Models that are still `to_be_built` are passed over. None means that all is of one run.
        """
        needed = self._reached([PUBLISHING], lambda name: self._nodes[name].parents)
        judged, now = needed - {PUBLISHING, *to_be_built}, len(self._steps)
        for name in sorted(judged, key=lambda name: (not self._nodes[name].is_mart, name)):
            # A view is as fresh as the tables that it reads, which are judged themselves.
            if self._nodes[name].is_view and self._last_build(name, now) is not None:
                continue
            stale = self._facts(name, now) - current
            if _UNKNOWN in stale:
                return f"{name} is missing, or was built by another version of the code"
            if stale:
                return f"{name} {facts.difference(stale, dict(current))}"
        return None

    def _last_build(self, name: str, before: int) -> int | None:
        """The position of the model's last step before this one, if today's code made it."""
        positions = self._positions[name]
        if not (earlier := bisect_left(positions, before)):
            return None
        at = positions[earlier - 1]
        return at if self._steps[at].checksum == self._nodes[name].checksum else None

    def _facts(self, name: str, before: int) -> Facts:
        """The facts of a model, as a step at the position `before` read it."""
        node, at = self._nodes[name], self._last_build(name, before)
        if at is None:
            return frozenset({_UNKNOWN})
        if node.is_view:
            return frozenset().union(*(self._facts(parent, before) for parent in node.parents))
        if at not in self._known:
            found = self._steps[at].found
            found = found.union(*(self._facts(parent, at) for parent in node.parents))
            if name not in self._of_scenarios:
                found = frozenset(each for each in found if each.name not in facts.OF_SCENARIOS)
            self._known[at] = found
        return self._known[at]

    @cached_property
    def _of_scenarios(self) -> set[str]:
        """The models that the `scenarios` selector builds again."""
        children = defaultdict(list)
        tagged = defaultdict(list)
        for name, node in self._nodes.items():
            for parent in node.parents:
                children[parent].append(name)
            for tag in node.tags:
                tagged[tag].append(name)
        return (
            self._reached(tagged["file_list"], lambda name: self._nodes[name].parents)
            | self._reached(tagged["scenario_source"], children.__getitem__)
            | set(tagged["reread_for_scenarios"])
        )

    @staticmethod
    def _reached(start: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> set[str]:
        found, waiting = set(), list(start)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += neighbours(name)
        return found
