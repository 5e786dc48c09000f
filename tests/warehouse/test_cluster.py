import os
import signal
import socket
import subprocess
import time
from functools import partial

import numpy as np
import pytest
from distributed import Client

from firmstress.annual_pd.training import to_table
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import check_cluster, run_jobs
from panels import make_panel, train_all
from running import PROGRAMS


def free_address():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{listener.getsockname()[1]}"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """A real scheduler and two worker processes, all on loopback."""
    address, folder = free_address(), tmp_path_factory.mktemp("dask")
    quiet = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", *quiet]
    scheduler = ["scheduler", "--host", "127.0.0.1", "--port", address.split(":")[-1], *quiet]
    processes = [
        subprocess.Popen([PROGRAMS / "dask", *words], cwd=folder, stderr=subprocess.DEVNULL)
        for words in (scheduler, worker, worker)
    ]
    try:
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_models_are_the_same_on_one_thread_and_on_the_cluster(address):
    panel, names = make_panel(), ["lasso", "xgboost", "random_forest"]
    alone = to_table(train_all(panel, names, threads=1))
    assert to_table(train_all(panel, names, dask_scheduler=address)).equals(alone)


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
