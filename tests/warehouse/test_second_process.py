import os
import threading
from functools import partial

import numpy as np
import pytest

from firmstress.warehouse import second_process
from firmstress.warehouse.second_process import call, started
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs
from processes import meet


def test_a_call_runs_in_the_second_process_while_there_is_one():
    with started("json"):
        assert call("os:getppid") == os.getpid()
        assert call("builtins:print", "This must not reach the pipe.") is None
        assert call("builtins:sorted", [2, 1]) == [1, 2]
    assert call("os:getpid") == os.getpid()


def test_what_a_call_raises_is_raised_here_and_the_process_goes_on():
    with started():
        with pytest.raises(ValueError, match="twelve"):
            call("builtins:int", "twelve")
        assert call("os:getppid") == os.getpid()


@pytest.mark.parametrize("fails_to_start", [False, True])
def test_the_work_is_done_here_if_the_second_process_dies(fails_to_start):
    with started(*["no_such_module"] * fails_to_start):
        if not fails_to_start:
            second_process._running[0].kill()
        assert call("os:getpid") == call("os:getpid") == os.getpid()


def test_the_second_process_ends_when_the_first_lets_go_of_it():
    with started():
        (process,) = second_process._running
        process.stdin.close()
        process.stdin = None
        assert process.wait(timeout=120) == 0


def test_a_module_that_the_second_process_put_off_still_works():
    with started("firmstress.quality.judging"):
        assert not call("builtins:eval", "'scipy.stats._stats_py' in __import__('sys').modules")
        assert call("scipy.stats:entropy", [1, 0]) == 0
        assert call("builtins:eval", "'scipy.stats._stats_py' in __import__('sys').modules")


def test_work_that_was_begun_is_done_after_the_wait_and_leaves_the_next_call_its_answer(tmp_path):
    with started():
        second_process.begin("os:mkdir", tmp_path / "made")()
        assert (tmp_path / "made").is_dir()
        second_process.begin("builtins:int", "twelve")()
        assert call("os:getppid") == os.getpid()


def test_work_that_was_begun_is_left_undone_without_a_second_process(tmp_path):
    second_process.begin("os:mkdir", tmp_path / "made")()
    with started("no_such_module"):
        second_process.begin("os:mkdir", tmp_path / "made")()
        assert call("os:getpid") == os.getpid()
    assert not (tmp_path / "made").exists()


def test_a_process_that_was_stopped_leaves_calls_to_this_one():
    with started():
        second_process.stop()
        assert call("os:getpid") == os.getpid()


def test_one_job_at_a_time_runs_in_the_second_process_unless_jobs_must_stay(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    # Each end of a pipe waits for the other, so these two must run at once.
    meeting = [partial(meet, pipe, mode) for mode in "rw"]
    with started():
        places = run_jobs("", meeting, Settings(threads=2))
        assert places.count(os.getpid()) == 1
        assert run_jobs("", meeting, Settings(threads=2), stay_local=True) == [os.getpid()] * 2


@pytest.mark.parametrize("awkward", [lambda: 0, threading.Lock(), np.zeros(1000)])
def test_calls_stay_here_after_one_that_is_large_or_cannot_be_sent(awkward, monkeypatch):
    monkeypatch.setattr(second_process, "_MOST_BYTES", 5000)
    relay = second_process.Relay("processes:process_of")
    with started():
        assert relay(np.zeros(100)) != os.getpid()
        assert relay(awkward) == relay(0) == os.getpid()
        assert call("os:getppid") == os.getpid()


@pytest.mark.parametrize(
    "large", [np.zeros(100_000), np.broadcast_to(0.0, 100_000), ["x"] * 800_000]
)
def test_a_large_call_is_given_up_before_the_rest_of_it_is_copied(large, monkeypatch):
    class Rest:
        def __reduce__(self):
            pytest.fail("The whole call was pickled.")

    monkeypatch.setattr(second_process, "_MOST_BYTES", 500_000)
    with started():
        assert second_process.Relay("processes:process_of")([large, Rest()]) == os.getpid()


def test_arrays_come_back_whole_in_their_layout_and_can_be_written_to():
    sent = np.asfortranarray(np.random.default_rng(0).random((100_000, 3)))
    with started():
        place, back, empty = call("processes:with_process", sent, sent[:0])
    assert place != os.getpid() and empty.shape == (0, 3)
    assert (back == sent).all() and back.flags.f_contiguous and back.flags.writeable
