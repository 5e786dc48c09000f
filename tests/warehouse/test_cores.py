import threading
import time
from functools import partial

import pytest

from firmstress.warehouse import cores

# Only a failing test waits this long.
PATIENCE = 30


def results(jobs, count):
    with cores.started(jobs, count) as futures:
        return [each.result(PATIENCE) for each in futures]


def at_once(count):
    """Jobs that can end only if all of them run at the same time."""
    return [partial(threading.Barrier(count).wait, PATIENCE)] * count


def own_thread():
    # Without a pause, one thread would take every job before the others woke.
    time.sleep(0.002)
    return threading.current_thread()


def test_results_keep_the_order_of_their_jobs():
    assert results([partial(pow, each, 2) for each in range(50)], 3) == [n * n for n in range(50)]


@pytest.mark.parametrize(("of_the_other", "share"), [(0, 4), (1, 3), (2, 2), (9, 2)])
def test_jobs_get_half_of_the_cores_or_all_that_another_model_cannot_use(of_the_other, share):
    ended = threading.Event()
    with cores.started([ended.wait] * of_the_other, 4):
        try:
            jobs = [*at_once(share), *[own_thread] * 40]
            threads = set(results(jobs, 4)[share:])
        finally:
            ended.set()
    assert len(threads) <= share


def test_jobs_take_up_the_cores_that_another_model_leaves():
    began = threading.Event()
    first, second = at_once(2)
    other = cores.started([int, int], 2)
    other.__enter__()
    with cores.started([lambda: began.set() or first(), second], 2) as futures:
        assert began.wait(PATIENCE)
        assert not futures[1].done()
        other.__exit__(None, None, None)
        assert {each.result(PATIENCE) for each in futures} == {0, 1}


def test_a_failure_is_raised_and_frees_the_cores():
    with pytest.raises(ZeroDivisionError):
        results([int, lambda: 1 / 0, int], 2)
    assert sorted(results(at_once(2), 2)) == [0, 1]
