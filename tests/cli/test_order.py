import threading
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from dbt.graph.queue import GraphQueue

from firmstress.cli import order
from firmstress.warehouse.project import project_dir

FIT, OTHER_FIT = order._LONG_FITS


def queue_of(chains, threads=2):
    """A queue of models, from lists in which each feeds the next. `py_` starts a Python one."""
    graph = nx.DiGraph()
    for chain in chains:
        nx.add_path(graph, chain)

    def node(name):
        is_python = name.startswith("py_") or name in order._LONG_FITS
        return SimpleNamespace(name=name, language="python" if is_python else "sql")

    queue = GraphQueue(graph, SimpleNamespace(expect=node), set(graph))
    order.take_in_order(queue, threads)
    return queue


@pytest.mark.parametrize(
    ("chains", "expected"),
    [
        ([["short"], ["long", "a", "b"], ["middle", "b"]], ["long", "middle"]),
        ([["sql"], ["py_long", "a", "b"], ["py_middle", "b"]], ["py_long", "sql"]),
        ([["sql", "a"], ["py_short"]], ["py_short", "sql"]),
        ([["py_long", "a", "b"], ["py_middle", "b"], [FIT]], ["py_long", FIT]),
        ([[FIT, "a", "b"], [OTHER_FIT, "b"], ["sql"]], [FIT, "sql"]),
        ([["py_long", "a"], ["py_short"]], ["py_long", "py_short"]),
    ],
)
def test_the_two_threads_get_models_that_suit_each_other(chains, expected):
    queue = queue_of(chains)
    assert [queue.get().name, queue.get().name] == expected


def test_a_model_is_chosen_only_once_a_thread_is_free_for_it():
    queue, taken = queue_of([["first", "second", "third"], ["leaf"]], threads=1), []
    assert queue.get().name == "first"
    asking = threading.Thread(target=lambda: taken.append(queue.get().name), daemon=True)
    asking.start()
    asking.join(0.2)
    assert taken == []
    queue.mark_done("first")
    asking.join()
    assert taken == ["second"]


@pytest.mark.parametrize("seed", range(5))
def test_every_model_is_built_once_and_after_all_that_it_reads(seed):
    rng = np.random.default_rng(seed)
    names = [f"{rng.choice(['py', 'sql'])}_{at}" for at in range(40)]
    pairs = [[names[at] for at in sorted(rng.choice(40, 2, replace=False))] for _ in range(60)]
    queue, running, done = queue_of([*pairs, *([name] for name in names)], 3), [], []
    while len(done) < len(names):
        while queue.queued and len(running) < 3:
            running.append(name := queue.get().name)
            assert {read for read, reader in pairs if reader == name} <= set(done)
        done.append(running.pop(rng.integers(len(running))))
        queue.mark_done(done[-1])
    assert sorted(done) == sorted(names)
    assert queue.empty()


def test_the_long_fits_are_models_of_the_project():
    assert set(order._LONG_FITS) <= {path.stem for path in project_dir().glob("models/*/*/*.py")}
