import duckdb
import pytest

from toy_projects import build_project, write_project

CONTRACT = {
    "config": {"contract": {"enforced": True}},
    "columns": [{"name": "a", "data_type": "int"}, {"name": "b", "data_type": "text"}],
}
UNDER_CONTRACT = {
    "kept": "select 'x' as b, 1 as a",
    "other_type": "select 1.5::double as a, 'x' as b",
    "one_more": "select 1 as a, 'x' as b, true as c",
    "one_fewer": "select 1 as a",
}
OTHERS = {
    "was_a_view": "select 1 as a",
    "was_a_table": "{{ config(materialized='firmstress_view') }} select 1 as a",
    "hooked": "{{ config(post_hook='insert into {{ this }} values (2)') }} select 1 as a",
    "bad_hook": "{{ config(post_hook='select error(1)') }} select 1 as a",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Each model's message, and the warehouse, after a build over older relations."""
    folder = tmp_path_factory.mktemp("project")
    contracts = [{"name": name, **CONTRACT} for name in UNDER_CONTRACT]
    write_project(folder, UNDER_CONTRACT | OTHERS, contracts)
    with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("create view was_a_view as select 0 as old")
        for name in ("was_a_table", "bad_hook", *UNDER_CONTRACT):
            warehouse.execute(f"create table {name} as select 0 as old")
    messages = build_project(folder)
    with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
        yield messages, warehouse


def test_columns_come_in_the_contracts_order(built):
    assert built[1].table("kept").fetchall() == [(1, "x")]


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("other_type", "other_type breaks its contract, with a DOUBLE"),
        ("one_more", "one_more breaks its contract, with c BOOLEAN"),
        ("one_fewer", '"b"'),
        ("bad_hook", "Error"),
    ],
)
def test_a_model_that_fails_leaves_its_old_table_and_no_step(built, model, message):
    messages, warehouse = built
    assert message in messages[model]
    assert warehouse.table(model).columns == ["old"]
    assert (model,) not in warehouse.sql("select model from run_log").fetchall()


def test_a_table_replaces_a_view_and_the_reverse(built):
    kinds = dict(
        built[1].sql("select table_name, table_type from information_schema.tables").fetchall()
    )
    assert (kinds["was_a_view"], kinds["was_a_table"]) == ("BASE TABLE", "VIEW")
    assert built[1].sql("from was_a_view, was_a_table").fetchall() == [(1, 1)]


def test_a_hook_runs_after_its_model(built):
    assert built[1].table("hooked").fetchall() == [(1,), (2,)]
