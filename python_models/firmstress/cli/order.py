"""Chooses which model dbt builds next, so that no core waits.

dbt takes models as they become ready. Two Python models then often take turns at the interpreter,
and a long fit that nothing waits for holds up a chain of short steps.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

from dbt.graph.queue import GraphQueue
from dbt.task.build import BuildTask


@contextmanager
def in_quickest_order() -> Iterator[None]:
    """Have `dbt build` take its models in the order of `take_in_order`."""
    usual = BuildTask.get_graph_queue

    def ordered(task: BuildTask) -> GraphQueue:
        queue = usual(task)
        take_in_order(queue, task.config.threads)
        return queue

    with patch.object(BuildTask, "get_graph_queue", ordered):
        yield


def take_in_order(queue: GraphQueue, threads: int) -> None:
    """Make `queue` hand out a node only when a thread is free, and then the one that suits best.

    That is SQL beside a running Python model, and otherwise Python. Among those, it is the node
    with the longest chain of others after it.
    """
    chains: dict[str, int] = {}
    for level in reversed(list(queue._grouped_topological_sort(queue.graph))):
        for name in level:
            chains[name] = 1 + max((chains[each] for each in queue.graph[name]), default=0)
    python = {n for n in chains if getattr(queue.manifest.expect(n), "language", "") == "python"}

    def get() -> Any:
        with queue.some_task_done:
            queue.some_task_done.wait_for(lambda: queue.queued and len(queue.in_progress) < threads)
            wants_python = python.isdisjoint(queue.in_progress)
            best = max(queue.queued, key=lambda n: ((n in python) == wants_python, chains[n], n))
            queue._mark_in_progress(best)
        return queue.manifest.expect(best)

    queue.get = get  # type: ignore[method-assign,assignment]
