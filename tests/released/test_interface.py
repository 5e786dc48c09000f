"""Holds the names that commit 6a27c55 released. Its own code wrote `6a27c55/interface.json`."""

import duckdb
import pytest

from firmstress.cli import _parser
from firmstress.intake.layouts import FILES, INSTRUCTIONS
from firmstress.warehouse.settings import Settings
from releases import INTERFACE


@pytest.mark.parametrize("mart", INTERFACE["marts"])
def test_a_mart_keeps_its_columns_and_their_types(demo, mart):
    rows = duckdb.read_parquet(str(demo.out / "marts" / f"{mart}.parquet"))
    published = dict(zip(rows.columns, map(str, rows.types), strict=True))
    assert INTERFACE["marts"][mart].items() <= published.items()


def allowed_values(schema):
    """Every choice, both ends of every range and the default, from a setting's JSON schema."""
    values = list(schema.get("enum", []))
    if schema.get("default") is not None:
        values.append(schema["default"])
    for option in schema.get("anyOf", []):
        values += allowed_values(option)
    step = 1 if schema.get("type") == "integer" else 1e-9
    for end, inwards in {"ge": 0, "le": 0, "gt": step, "lt": -step}.items():
        if end in schema:
            values.append(schema[end] + inwards)
    match schema:
        case {"type": "boolean"}:
            values += [True, False]
        case {"format": "date"}:
            values.append("2024-12-31")
        case {"type": "string"} if not values:
            values.append("cp1252")
        case {"type": "array", "items": items}:
            values += [[item] for item in allowed_values(items)]
        case {"propertyNames": {"enum": names}}:
            values.append(dict.fromkeys(names, "mine"))
        case {"additionalProperties": {"properties": fields, "required": required}}:
            least = {name: allowed_values(fields[name])[0] for name in required}
            for name, field in fields.items():
                values += [{"mine": least | {name: value}} for value in allowed_values(field)]
    return values


@pytest.mark.parametrize("name", INTERFACE["settings"])
def test_a_setting_takes_every_value_that_it_took(name):
    values = allowed_values(INTERFACE["settings"][name])
    assert values
    for value in values:
        folder = {"data": "folder"} if name == "source" and value != "demo" else {}
        assert name in Settings.from_vars({name: value} | folder).model_fields_set


@pytest.mark.parametrize("command", INTERFACE["flags"])
def test_a_command_keeps_its_flags(command):
    flags = INTERFACE["flags"][command]
    words = [command, *["folder"] * (command != "build"), *(f"{flag}=7" for flag in flags)]
    parsed = vars(_parser().parse_args(words))
    assert parsed["command"] == command
    assert all(str(parsed[flag.removeprefix("--")]) == "7" for flag in flags)


@pytest.mark.parametrize("name", INTERFACE["inputs"])
def test_an_input_keeps_its_columns_and_requires_no_more(name):
    released, layout = INTERFACE["inputs"][name], (FILES | INSTRUCTIONS)[name]
    # A year is read as a whole number, and in further spellings.
    kinds = {name: {"year": "whole"}.get(k.value, k.value) for name, k in layout.columns.items()}
    assert released["columns"].items() <= kinds.items()
    for choices in (*layout.required, *zip(layout.required_once)):
        assert any(set(before) <= set(choices) for before in released["required"])


@pytest.mark.parametrize("selector", INTERFACE["selectors"])
def test_a_selector_still_reaches_its_marts(graph, selector):
    assert set(INTERFACE["selectors"][selector]) <= graph.selected(selector)
