import json
import re

import pytest

from firmstress.cli.statements import renders_alike
from marts import assert_same_marts
from running import firmstress_build, write_files

FILES = {
    "statements.csv": """
        firm_id,fiscal_year,total_assets,total_liabilities,sales,operating_profit,financial_costs
        ALDER,2024,1000,600,2000,100,20
        BIRCH,2024,800,500,900,60,15
    """,
    "scenarios.csv": "scenario,horizon,sales_shock,rate_shock\nadverse,1,-5,3\n",
}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The user's cache, and two builds: one that filled it, and one that read it."""
    folder = tmp_path_factory.mktemp("kept")
    write_files(folder / "data", FILES)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
        first = firmstress_build(folder / "first", "--data", "data", "--vars", "{threads: 1}")
        second = firmstress_build(folder / "second", "--data", "data")
    return folder / "cache", first.succeeded(), second.succeeded()


def test_kept_statements_and_a_second_core_give_the_marts_of_fresh_ones_on_one(builds):
    _, first, second = builds
    rendered = [len(list((each.out / "target/run").rglob("*.sql"))) for each in (first, second)]
    assert rendered[0] > 200 and rendered[1] < 20
    assert_same_marts(first, second)


def test_what_is_kept_is_what_dbt_renders_for_other_data_and_settings(builds, demo):
    (path,) = builds[0].rglob("statements.json")
    files = {path.stem: path for path in (demo.out.parent / "target/run").rglob("*.*")}
    for name, kept in json.loads(path.read_text()).items():
        rendered, expected = files[name].read_text().strip(), kept.get("python", kept["sql"])
        if "@planned" in expected:
            before, after = map(re.escape, expected.strip().split("@planned"))
            found = re.fullmatch(f"{before}(.+)comment on table .+{after}", rendered, re.DOTALL)
            assert found and "'{}'".format(found[1].replace("'", "''")) in kept["plan"], name
        else:
            assert expected.strip() == rendered, name


def test_the_cache_holds_nothing_of_the_users(builds):
    for path in builds[0].rglob("*.*"):
        assert not re.search(rb"ALDER|kept\d+/(data|first|second)", path.read_bytes()), path


def test_a_model_that_reads_the_call_or_has_hooks_is_always_rendered(graph):
    always = {k for k, model in graph.models.items() if not renders_alike(model, graph.manifest)}
    assert {"requested_settings", "user_models", "core_gate", "core_checks", "firm_years"} <= always
