import pytest

from running import dbt_build


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A bare `dbt build`, which also runs the dbt unit and data tests."""
    return dbt_build(tmp_path_factory.mktemp("demo") / "out").succeeded()
