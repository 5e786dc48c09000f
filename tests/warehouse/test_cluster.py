import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

from clusters import free_address, local_cluster
from firmstress.annual_pd.training import to_table
from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.warehouse import cluster
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import check_cluster, run_jobs
from intensities import listed_economy
from panels import make_panel, train_all
from simulating import steady
from stress import test_draws as draws
from term_structure.test_projections import project


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask")) as address:
        yield address


def test_models_are_the_same_on_one_thread_and_on_the_cluster(address):
    panel, names = make_panel(), ["lasso", "xgboost", "random_forest"]
    alone = to_table(train_all(panel, names, threads=1))
    assert to_table(train_all(panel, names, dask_scheduler=address)).equals(alone)


def test_the_stress_test_is_the_same_on_threads_and_on_the_cluster(address):
    here, there = (
        draws.stress_test(steady(2), arrears=2, debt_at_risk_limit=0.5, dask_scheduler=scheduler)
        for scheduler in (None, address)
    )
    for work in (draws.vary_one_at_a_time, draws.reverse_stress):
        assert work(here).equals(work(there))
    firms = [draws.summarised(test, "firms") for test in (here, there)]
    pd.testing.assert_frame_equal(*firms, check_exact=True)


def test_projected_pds_are_the_same_on_threads_and_on_the_cluster(address):
    panel, macro = listed_economy(firms=60)
    economy = panel, macro, IntensityModel.fit(panel, BASES["market"], 0.01)
    assert project(*economy, dask_scheduler=address) == project(*economy)


def test_two_models_can_share_the_cluster(address):
    def powers(base):
        jobs = [partial(pow, base, exponent) for exponent in range(20)]
        return run_jobs("test", jobs, Settings(dask_scheduler=address))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(powers, (2, 3))) == [[b**e for e in range(20)] for b in (2, 3)]


def test_workers_with_other_code_are_refused(address, monkeypatch):
    check_cluster(Settings(dask_scheduler=address))
    # Each process has a number of its own.
    monkeypatch.setattr(cluster, "code_digest", os.getpid)
    with pytest.raises(UserError, match=r"the same code as this firmstress .* 0 of its"):
        check_cluster(Settings(dask_scheduler=address))


def test_a_worker_that_dies_mid_run_changes_nothing(address, tmp_path):
    def job(number):
        marker = tmp_path / "killed"
        if number == 5 and not marker.exists():
            marker.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.02)
        return np.random.default_rng(number).random(), os.getpid()

    jobs = [partial(job, number) for number in range(12)]
    values, workers = zip(*run_jobs("test", jobs, Settings(dask_scheduler=address)), strict=True)
    assert list(values) == [np.random.default_rng(number).random() for number in range(12)]
    assert workers[5] not in (os.getpid(), int((tmp_path / "killed").read_text()))


def test_an_unreachable_scheduler_is_named():
    address = free_address()
    with pytest.raises(UserError, match=f"No Dask scheduler answers at {address}"):
        check_cluster(Settings(dask_scheduler=address))
