import subprocess
import sys
from types import SimpleNamespace

import duckdb
import pytest

from firmstress.warehouse import memory
from firmstress.warehouse.settings import Settings


def gigabytes(session):
    return memory._limit(session) / 1e9


@pytest.mark.parametrize(("machine", "expected"), [(4, 3.2), (8, 4), (12, 4), (48, 16)])
def test_duckdb_gets_a_third_of_the_machine_by_default(monkeypatch, machine, expected):
    connect = duckdb.connect
    config = {"memory_limit": f"{0.8 * machine}GB"}
    monkeypatch.setattr(duckdb, "connect", lambda: connect(config=config))
    with duckdb.connect() as session:
        memory.limit_duckdb(session, Settings())
        assert gigabytes(session) == pytest.approx(expected, rel=0.05)


def test_a_profiles_limit_stands_unless_the_setting_gives_another():
    with duckdb.connect(config={"memory_limit": "900GB"}) as session:
        memory.limit_duckdb(session, Settings())
        assert gigabytes(session) == pytest.approx(900, rel=0.01)
        memory.limit_duckdb(session, Settings(duckdb_memory_gb=0.5))
        memory.empty_duckdb(session)
        assert gigabytes(session) == pytest.approx(0.5, rel=0.01)


HELD_AFTER_A_BATCH = """
import sys, threading
from firmstress.warehouse import memory

memory.keep_freed_memory(sys.argv[1] == "True")
memory._WORTH_RELEASING = float(sys.argv[2])
# The list is made first, since a small allocation among the blocks would pin their heap.
before, blocks = memory._resident_bytes(), [None] * 600

def batch():
    for size in (1_000_000, 0):
        for at in range(600):
            blocks[at] = b"x" * size

thread = threading.Thread(target=batch)
thread.start()
thread.join()
memory.release_memory()
print(memory._resident_bytes() - before)
"""


@pytest.mark.skipif(memory._glibc() is None, reason="needs glibc")
@pytest.mark.parametrize(
    ("keeps", "worth_releasing", "is_held"),
    [(True, 1e12, True), (True, 0, False), (False, 1e12, False)],
)
def test_freed_memory_is_kept_only_if_that_is_wanted_and_little_is_held(
    keeps, worth_releasing, is_held
):
    words = [sys.executable, "-c", HELD_AFTER_A_BATCH, str(keeps), str(worth_releasing)]
    held = float(subprocess.check_output(words))
    assert held > 500e6 if is_held else held < 150e6


HELD_AFTER_THREADS = """
import sys, threading
from firmstress.warehouse import memory

memory.share_freed_memory(int(sys.argv[1]))
memory.keep_freed_memory(True)
before, turn, all_done = memory._resident_bytes(), threading.Lock(), threading.Barrier(7)

def batch():
    with turn:
        len([b"x" * 1_000_000 for _ in range(50)])
    all_done.wait()

for _ in range(6):
    threading.Thread(target=batch).start()
all_done.wait()
print(memory._resident_bytes() - before)
"""


@pytest.mark.skipif(memory._glibc() is None, reason="needs glibc")
@pytest.mark.parametrize(("heaps", "batches"), [(2, 2), (16, 6)])
def test_threads_that_share_a_heap_reuse_what_the_others_freed(heaps, batches):
    held = float(subprocess.check_output([sys.executable, "-c", HELD_AFTER_THREADS, str(heaps)]))
    assert held == pytest.approx(batches * 50e6, abs=20e6)


def test_a_process_that_keeps_no_freed_memory_releases_however_little_it_holds(monkeypatch):
    trimmed = []
    monkeypatch.setattr(memory, "_glibc", lambda: SimpleNamespace(malloc_trim=trimmed.append))
    monkeypatch.setattr(memory, "_resident_bytes", lambda: 1e6)
    for is_keeping, expected in ((True, []), (False, [0])):
        monkeypatch.setattr(memory, "_is_keeping", is_keeping)
        memory.release_memory()
        assert trimmed == expected
