"""A real Dask scheduler and two worker processes, all on loopback."""

import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from distributed import Client

_QUIET = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def free_address():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{listener.getsockname()[1]}"


@contextmanager
def local_cluster(folder, environment=None):
    """Start the cluster as a user would, and provide its address."""
    address, program = free_address(), Path(sys.executable).with_name("dask")
    scheduler = [program, "scheduler", "--port", address.split(":")[-1], *_QUIET]
    worker = [program, "worker", address, "--nthreads", "1", "--no-nanny", *_QUIET]
    processes = [
        subprocess.Popen(words, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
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
