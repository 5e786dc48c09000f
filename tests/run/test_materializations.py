import json
import shutil
import subprocess

import duckdb
import pytest
import yaml

from firmstress.warehouse.project import project_dir
from running import PROGRAMS, write_files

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
    "settings": "select '{}' as as_json, '' as code_digest, '' as suites_digest",
    "was_a_view": "select 1 as a",
    "was_a_table": "{{ config(materialized='firmstress_view') }} select 1 as a",
    "hooked": "{{ config(post_hook='insert into {{ this }} values (2)') }} select 1 as a",
    "bad_hook": "{{ config(post_hook='select error(1)') }} select 1 as a",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Each model's message, and the warehouse, after a build over older relations."""
    folder = tmp_path_factory.mktemp("project")
    shutil.copytree(project_dir() / "macros", folder / "macros")
    ours = yaml.safe_load((project_dir() / "dbt_project.yml").read_text())
    project = {key: ours[key] for key in ("name", "profile", "flags", "on-run-start")}
    project["models"] = {"firmstress": {"+materialized": "firmstress_table"}}
    local = {"type": "duckdb", "path": "warehouse.duckdb"}
    files = {
        "dbt_project.yml": project,
        "profiles.yml": {"firmstress": {"target": "local", "outputs": {"local": local}}},
        "models/contracts.yml": {"models": [{"name": name, **CONTRACT} for name in UNDER_CONTRACT]},
    }
    write_files(folder, {name: json.dumps(content) for name, content in files.items()})
    write_files(folder, {f"models/{k}.sql": sql for k, sql in (UNDER_CONTRACT | OTHERS).items()})
    with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("create view was_a_view as select 0 as old")
        for name in ("was_a_table", "bad_hook", *UNDER_CONTRACT):
            warehouse.execute(f"create table {name} as select 0 as old")
    subprocess.run([PROGRAMS / "dbt", "build"], cwd=folder, capture_output=True)
    results = json.loads((folder / "target" / "run_results.json").read_text())["results"]
    with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
        yield {each["unique_id"].split(".")[2]: each["message"] for each in results}, warehouse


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
