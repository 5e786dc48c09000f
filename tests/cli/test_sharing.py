"""A model that runs out of shared memory is built again on its own."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from firmstress.cli.sharing import OUT_OF_MEMORY, alone_if_short
from running import write_files

FAILING_ONCE = """
import sys
from dbt.adapters.duckdb.connections import DuckDBConnectionManager as Manager
from firmstress.cli import main

usual, failed = Manager.add_query, []

def add_query(self, sql, *words, **named):
    if '"stg_accounts" as (' in sql and not failed:
        failed.append(sql)
        sql = sql.replace("begin;", "begin; select error('Out of Memory Error');")
    return usual(self, sql, *words, **named)

Manager.add_query = add_query
sys.exit(main(["build", "--data", "data", "--", "--select", "+stg_accounts"]) or not failed)
"""


def test_two_models_that_do_not_fit_together_are_built_in_turn():
    both, inside, seen = threading.Barrier(2), set(), []

    def model(name):
        tries = []

        def build():
            if not tries:
                both.wait(60)
                raise RuntimeError(OUT_OF_MEMORY)
            inside.add(name)
            threading.Event().wait(0.05)
            seen.append(len(inside))
            inside.remove(name)
            return name

        return alone_if_short(build, lambda: tries.append("rolled back"))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(model, "ab")) == ["a", "b"] and seen == [1, 1]


@pytest.mark.parametrize(("message", "expected"), [(OUT_OF_MEMORY, 2), ("Binder Error", 1)])
def test_only_a_want_of_memory_is_tried_again_and_only_once(message, expected):
    tries = []

    def build():
        tries.append(1)
        raise RuntimeError(message)

    with pytest.raises(RuntimeError, match=message):
        alone_if_short(build, lambda: None)
    assert len(tries) == expected


def test_a_build_goes_on_after_a_statement_that_ran_out_of_memory(tmp_path):
    statements = "firm_id,fiscal_year,total_assets,total_liabilities\na,2023,100,50\n"
    write_files(tmp_path / "data", {"statements.csv": statements})
    # The second build has the statements that the first one kept.
    for _ in range(2):
        words = [sys.executable, "-c", FAILING_ONCE]
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
