import os
import shutil
import stat
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytest

from firmstress.results import tables
from firmstress.warehouse.frames import stamp
from firmstress.warehouse.settings import Settings

MARTS = [tables.Mart(name, name, f"About {name}", {"a": "First"}) for name in ("large", "small")]


@pytest.fixture
def session():
    with duckdb.connect() as session:
        session.execute("create table large as select sin(range) as a from range(10000)")
        session.execute("create table small as from (values (1, 2), (3, 4)) as t (a, b)")
        yield session


@pytest.fixture
def publish(session, tmp_path):
    """Writes the next folder, checks it against the warehouse, and returns what was rewritten."""
    folders = [tmp_path / "0"]

    def publish(marts=MARTS, builds=None):
        old, new = folders[-1], tmp_path / str(len(folders))
        new.mkdir()
        writer = tables.TableWriter(marts, old, new, Settings(out=str(tmp_path)))
        writer.write_files(session, builds or {})
        writer.write_database()
        folders.append(new)
        with duckdb.connect(new / tables.DATABASE, read_only=True) as database:
            found = database.sql("select table_name, comment from duckdb_tables()").fetchall()
            assert dict(found) == {mart.name: mart.description for mart in marts}
            for mart in marts:
                expected = session.table(mart.name).df()
                pd.testing.assert_frame_equal(database.table(mart.name).df(), expected)
                assert pd.read_parquet(new / f"{mart.name}.parquet").equals(expected)
        return {m.name for m in marts if stamp(new / m.file) != stamp(old / m.file)}

    assert publish() == {"large", "small"}
    return publish


@pytest.mark.parametrize(
    "change",
    [
        "update small set a = b, b = a",
        "update small set b = 6 - b",
        "insert into small from small",
        "alter table small rename b to c",
        "alter table small alter b type bigint",
    ],
)
def test_only_a_changed_mart_is_written_again(session, publish, change):
    assert publish() == set()
    session.execute(change)
    assert publish() == {"small"}


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ("insert into large values (2)", 10_000),
        ("update large set a = 2 where rowid = 7500", 7000),
        ("delete from large where rowid >= 8000", 8000),
        ("delete from large where rowid >= 8500", 8000),
        ("update large set a = 2 where rowid = 0", None),
        ("alter table large rename a to b", None),
    ],
)
def test_the_database_keeps_a_marts_rows_up_to_the_first_changed_group(
    session, publish, monkeypatch, change, kept
):
    monkeypatch.setattr(tables, "_ROW_GROUP", 1000)
    publish()
    cuts, cut = [], tables._cut_tables
    monkeypatch.setattr(tables, "_cut_tables", lambda db, rows: cuts.append(rows) or cut(db, rows))
    marts = [replace(mart, columns={}) for mart in MARTS]
    publish(marts)
    session.execute(change)
    assert publish(marts) == {"large"}
    assert cuts[-1].get("large") == kept
    # The rows that were cut leave gaps in the database's numbers.
    session.execute("insert into large select random() from range(2500)")
    publish(marts)
    session.execute("delete from large where rowid = (select max(rowid) from large)")
    publish(marts)
    assert cuts[-1]["large"] >= 10_000


def test_an_old_duckdb_reads_a_table_whose_later_rows_were_replaced(session, publish, tmp_path):
    if not (folder := os.environ.get("FIRMSTRESS_OLD_DUCKDB")):
        pytest.skip("FIRMSTRESS_OLD_DUCKDB does not name a folder with DuckDB 1.1")
    session.execute("create or replace table large as select range as a from range(400_000)")
    publish()
    for first in (250_000, 390_000):
        session.execute(f"update large set a = a + 1 where rowid >= {first}")
        publish()
    query = "select count(*), sum(a) from large"
    read = f"import duckdb; d = duckdb.connect('marts.duckdb'); print(d.sql('{query}').fetchall())"
    found = subprocess.check_output(
        [sys.executable, "-c", read], cwd=tmp_path / "4", env=os.environ | {"PYTHONPATH": folder}
    )
    assert found.decode().strip() == str(session.sql(query).fetchall())


@pytest.mark.parametrize("name", ["RowId", "file_row_number"])
def test_a_users_column_is_not_taken_for_the_number_of_a_row(session, publish, monkeypatch, name):
    monkeypatch.setattr(tables, "_ROW_GROUP", 1000)
    session.execute(f"create or replace table large as select *, 0 as {name} from large")
    publish()
    session.execute("insert into large values (2, 0)")
    assert publish() == {"large"}


def test_a_file_that_was_edited_or_removed_is_never_carried_over(publish, tmp_path):
    (tmp_path / "1" / "small.parquet").write_text("spoilt")
    with duckdb.connect(tmp_path / "1" / tables.DATABASE) as database:
        database.execute("delete from large")
    assert publish() == {"small"}
    (tmp_path / "2" / "large.parquet").unlink()
    assert publish() == {"large"}
    (tmp_path / "cache" / "published.json").write_text("{")
    assert publish() == {"large", "small"}


def test_a_mart_that_is_gone_leaves_the_database(publish):
    assert publish(MARTS[:1]) == set()


def test_the_rows_of_a_mart_are_read_again_only_after_another_build(session, publish, monkeypatch):
    assert publish(builds={"large": "first", "small": "first"}) == set()
    read, write = [], tables._write_parquet
    monkeypatch.setattr(
        tables, "_write_parquet", lambda rows, path: read.append(path.stem) or write(rows, path)
    )
    session.execute("update small set a = 9")
    assert publish(builds={"large": "first", "small": "second"}) == {"small"}
    assert read == ["small"]


@pytest.mark.parametrize("spare", ["whole", "cut short", "outdated"])
def test_a_database_that_was_copied_ahead_is_used_only_if_it_is_the_published_one(
    session, publish, tmp_path, monkeypatch, spare
):
    (tmp_path / "marts").symlink_to(tmp_path / "1")
    (tmp_path / "marts" / tables.DATABASE).chmod(0o444)
    copy, copied = tmp_path / "cache" / tables.DATABASE, []
    # Without the thread, the copy is made before the test goes on.
    monkeypatch.setattr(tables, "Thread", lambda target: SimpleNamespace(start=target, join=list))
    with tables.copying_database_ahead(tmp_path):
        assert copy.stat().st_mode & stat.S_IWUSR
        if spare == "cut short":
            copy.write_bytes(copy.read_bytes()[:1000])
        if spare == "outdated":
            session.execute("update large set a = -a")
            assert publish() == {"large"}
        usual = shutil.copyfile
        monkeypatch.setattr(shutil, "copyfile", lambda *paths: copied.append(usual(*paths)))
        session.execute("update small set a = 9")
        assert publish() == {"small"}
    assert len(copied) == (spare != "whole")
    assert not copy.exists()


def test_nothing_is_copied_ahead_in_a_folder_without_results(tmp_path):
    with tables.copying_database_ahead(tmp_path):
        pass
    assert not list(tmp_path.iterdir())
