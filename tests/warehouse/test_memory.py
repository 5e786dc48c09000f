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
