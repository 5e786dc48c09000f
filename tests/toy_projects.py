"""A dbt project of a few models, with this project's macros and materializations."""

import json
import shutil
import subprocess

import yaml

from firmstress.warehouse.project import project_dir
from running import PROGRAMS, write_files

SETTINGS = """select '{}' as as_json, '' as code_digest, '' as suites_digest,
    '{{ var("digest", "") }}' as history_digest, cast(null as date) as as_of"""


def write_project(folder, models, properties=()):
    shutil.copytree(project_dir() / "macros", folder / "macros")
    ours = yaml.safe_load((project_dir() / "dbt_project.yml").read_text())
    project = {key: ours[key] for key in ("name", "profile", "flags", "on-run-start")}
    project["models"] = {"firmstress": {"+materialized": "firmstress_table"}}
    local = {"type": "duckdb", "path": "warehouse.duckdb"}
    files = {
        "dbt_project.yml": project,
        "profiles.yml": {"firmstress": {"target": "local", "outputs": {"local": local}}},
        "models/properties.yml": {"models": list(properties)},
    }
    write_files(folder, {name: json.dumps(content) for name, content in files.items()})
    models = {"settings": SETTINGS} | models
    write_files(folder, {f"models/{name}.sql": sql for name, sql in models.items()})


def build_project(folder, *words):
    """Run `dbt build`, and return each model's message."""
    subprocess.run([PROGRAMS / "dbt", "build", *words], cwd=folder, capture_output=True)
    results = json.loads((folder / "target" / "run_results.json").read_text())["results"]
    return {each["unique_id"].split(".")[2]: each["message"] for each in results}
