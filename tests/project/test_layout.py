"""A capability has one name everywhere, and data flows one way between capabilities."""

import ast
import re

import pytest
import yaml

from firmstress.cli import main
from firmstress.warehouse.project import project_dir
from marts import MARTS

ROOT = project_dir()
CAPABILITIES = [
    group["name"] for group in yaml.safe_load((ROOT / "models/_groups.yml").read_text())["groups"]
]
# They check what later capabilities have made.
LOOKING_AHEAD = {"core_checks", "marts_checks"}


def test_every_folder_of_models_is_a_capability():
    assert {path.name for path in (ROOT / "models").iterdir() if path.is_dir()} == set(CAPABILITIES)


@pytest.mark.parametrize("name", CAPABILITIES)
def test_a_capability_has_its_tests_its_page_and_a_selector_that_misses_no_model(graph, name):
    assert list((ROOT / "tests" / name).glob("test_*.py")) and (ROOT / f"docs/{name}.md").exists()
    own = [model for model in graph.models.values() if model.fqn[1] == name]
    assert {model.group for model in own} == {name}
    assert {model.name for model in own} <= graph.selected(name)


def test_no_model_reads_a_later_capability_and_each_shared_one_is_read(graph):
    read_from_outside = set()
    for model in graph.models.values():
        for parent in map(graph.manifest.nodes.get, model.depends_on.nodes):
            if parent.resource_type == "model" and parent.group != model.group:
                read_from_outside.add(parent.name)
                is_earlier = CAPABILITIES.index(parent.group) < CAPABILITIES.index(model.group)
                assert is_earlier or model.name in LOOKING_AHEAD, (model.name, parent.name)
    assert {k for k, v in graph.models.items() if v.access == "protected"} <= read_from_outside


def test_the_marts_are_the_public_models_and_publishing_waits_for_them_all(graph):
    assert {name for name, model in graph.models.items() if model.access == "public"} == set(MARTS)
    awaited = graph.models["marts_to_publish"].depends_on.nodes
    assert {f"model.firmstress.{name}" for name in MARTS} <= set(awaited)


def test_every_model_opens_with_what_it_is_for_and_what_a_row_is(graph):
    for model in graph.models.values():
        if model.language == "python":
            assert ast.get_docstring(ast.parse(model.raw_code)), model.name
        else:
            header = " ".join(re.match(r"(-- .*\n)*", model.raw_code)[0].replace("--", "").split())
            assert re.search(r"(?i)\b(a row per|one row)\b", header), model.name


def test_a_new_project_names_no_private_model_or_module(graph, tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    text = "".join((tmp_path / name).read_text() for name in ("selectors.yml", "profiles.yml"))
    assert set(re.findall(r"method: (\w+)", text)) == {"tag", "selector"}
    assert not set(re.findall(r"value: (\w+)", text)) & set(graph.models)
    assert re.findall(r"firmstress\.[\w.]+", text) == ["firmstress.dbt_plugin"]
