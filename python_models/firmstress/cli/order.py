"""Chooses which model dbt builds next, so that no core waits.

dbt takes models as they become ready. Two Python models then often take turns at the interpreter,
and a long fit that nothing waits for holds up a chain of short steps.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

from dbt.graph.graph import UniqueId
from dbt.graph.queue import GraphQueue
from dbt.task.build import BuildTask

# They spend their time inside XGBoost and BLAS, which leave the interpreter free.
_LONG_FITS = ("annual_pd_classifications", "annual_pd_classifier_fits")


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

    Beside a Python model that is SQL or a long fit, beside a long fit anything else, and otherwise
    Python. Among those, it is the node with the longest chain of others after it.
    """
    chains: dict[UniqueId, int] = {}
    for level in reversed(list(queue._grouped_topological_sort(queue.graph))):
        for name in map(UniqueId, level):
            chains[name] = 1 + max((chains[each] for each in queue.graph[name]), default=0)
    nodes = {name: queue.manifest.expect(name) for name in chains}
    fits = {name for name, node in nodes.items() if node.name in _LONG_FITS}
    python = {n for n, node in nodes.items() if getattr(node, "language", "") == "python"} - fits

    def get() -> Any:
        with queue.some_task_done:
            queue.some_task_done.wait_for(lambda: queue.queued and len(queue.in_progress) < threads)
            if not python.isdisjoint(queue.in_progress):
                suited = queue.queued - python
            elif fits.isdisjoint(queue.in_progress):
                suited = queue.queued & python
            else:
                suited = queue.queued - fits
            best = max(suited or queue.queued, key=lambda name: (chains[name], name))
            queue._mark_in_progress(best)
        return nodes[best]

    queue.get = get  # type: ignore[method-assign,assignment]
