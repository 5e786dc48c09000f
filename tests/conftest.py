import os
import pickle
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

from firmstress.demo.economy import Economy
from graphs import Graph
from running import dbt_build

# Two builds run side by side, and OpenMP would have their idle threads spin.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# One worker builds the US panel while the other builds the demo, and no long file is left for last.
LONGEST = [
    "test_us_listed.py",
    "test_demo_build.py",
    "test_next_vintage.py",
    "test_upgrade.py",
    "test_partial_builds.py",
    "test_tutorial.py",
]


def pytest_collection_modifyitems(items):
    places = {name: place for place, name in enumerate(LONGEST)}
    items.sort(key=lambda item: places.get(item.path.name, len(LONGEST)))


@pytest.fixture(scope="session", autouse=True)
def shared_folder(tmp_path_factory):
    """A folder that all workers share. It also stands in for the user's cache."""
    root = tmp_path_factory.getbasetemp()
    folder = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root
    os.environ["XDG_CACHE_HOME"] = str(folder / "user_cache")
    return folder


@pytest.fixture(scope="session")
def demo(shared_folder):
    """A bare `dbt build`, which also runs the dbt unit and data tests. All workers share it."""
    folder = shared_folder / "demo"
    folder.mkdir(exist_ok=True)
    result = folder / "result"
    with FileLock(folder / "lock"):
        if not result.exists():
            result.write_bytes(pickle.dumps(dbt_build(folder / "out")))
    return pickle.loads(result.read_bytes()).succeeded()


@pytest.fixture(scope="session")
def economy():
    return Economy(firms=3000, seed=1)


@pytest.fixture(scope="session")
def block(economy):
    """What really happened in the demo."""
    return next(economy.blocks())


@pytest.fixture
def out(demo, tmp_path):
    """An output folder that holds the demo's results."""
    return shutil.copytree(demo.out, tmp_path / "out")


@pytest.fixture(scope="session")
def graph(tmp_path_factory):
    return Graph(tmp_path_factory.mktemp("graph"))
