import os

import pytest

from firmstress.warehouse import second_process
from firmstress.warehouse.second_process import call, started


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
