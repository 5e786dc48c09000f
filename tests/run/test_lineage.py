"""Orders of partial builds on the real graph, without running a model."""

import json
import random
import re
from graphlib import TopologicalSorter
from types import SimpleNamespace

import duckdb
import pytest

from firmstress.run import facts
from firmstress.run.lineage import Lineage, Node, Step
from firmstress.run.request import Request
from firmstress.warehouse.settings import Settings
from running import warehouse_of


@pytest.fixture(scope="module")
def nodes(demo):
    with warehouse_of(demo) as warehouse:
        ((text,),) = warehouse.sql("select nodes from main_internal.run_request").fetchall()
    return {name: Node(**node) for name, node in json.loads(text).items()}


@pytest.fixture(scope="module")
def selections(graph, nodes):
    names = ["intake", "early_warning", "annual_pd", "stress", "scenarios", "results"]
    found = {name: graph.selected(name) & set(nodes) for name in names}
    return found | {"watchlist+": {"watchlist", "marts_to_publish"}}


def world(statements="a", scenarios="a", **settings):
    """What each model that reads the outside world would find."""
    row = {"as_json": Settings(**settings).model_dump_json(), "code_digest": 1, "suites_digest": 1}
    files = [
        {"input_name": name, "source_file": f"{name}.csv", "sha256": content}
        for name, content in {"statements": statements, "scenarios": scenarios}.items()
    ]
    return {"settings": facts.of_settings([row]), "source_files": facts.of_files(files)}


def verdict(nodes, *builds):
    """Why the last of these builds, each a selection and a world, may not publish."""
    order = list(TopologicalSorter({k: v.parents for k, v in nodes.items()}).static_order())
    steps = [
        Step(name, nodes[name].checksum, found.get(name, frozenset()))
        for selected, found in builds
        for name in order
        if name in selected
    ]
    return Lineage(nodes, steps).first_stale(frozenset().union(*builds[-1][1].values()))


@pytest.mark.parametrize(
    ("builds", "reason"),
    [
        ([("scenarios", {"scenarios": "b", "lgd": 0.5})], None),
        ([("early_warning", {}), ("watchlist+", {})], None),
        ([("early_warning", {"seed": 2}), ("early_warning", {}), ("watchlist+", {})], None),
        ([("scenarios", {"statements": "b"})], "statements.csv is new, changed or gone"),
        ([("watchlist+", {"tax_rate": 0.5})], "tax_rate 0.25, and this build has 0.5"),
        ([("intake", {"scenarios": "b"}), ("watchlist+", {"scenarios": "b"})], "scenarios.csv"),
        (
            [("early_warning", {"miss_aversion": 0.1}), ("intake", {}), ("scenarios", {})],
            "miss_aversion 0.1, and this build has null",
        ),
    ],
)
def test_after_a_whole_build(nodes, selections, builds, reason):
    history = [(selections[name], world(**changes)) for name, changes in builds]
    found = verdict(nodes, (nodes, world()), *history)
    assert found is None if reason is None else reason in found


def test_a_table_built_on_a_stale_one_is_stale_after_that_one_is_mended(nodes, selections):
    others = (selections["early_warning"], world(seed=2))
    mended = (selections["early_warning"], world())
    found = verdict(nodes, (nodes, world()), others, ({"watchlist"}, world()), mended)
    assert found.startswith("watchlist was built with seed 2")


def test_a_model_that_never_ran_is_named(nodes):
    assert "missing" in verdict(nodes, (set(nodes) - {"marts_gate"}, world()))


def test_the_scenarios_selector_builds_every_table_that_names_a_setting_it_lets_change(
    graph, nodes, selections
):
    names = "|".join(facts.OF_SCENARIOS & set(Settings.model_fields))
    reading = {
        name
        for name, model in graph.models.items()
        if "settings" in nodes[name].parents and re.search(rf"\b({names})\b", model.raw_code)
    }
    tables = {name for name in reading if not nodes[name].is_view}
    # Their `lgd` is the loans' own column.
    assert len(tables) > 5 and tables - selections["scenarios"] == {"core_loans", "stg_loan_years"}


@pytest.mark.parametrize("seed", range(20))
def test_random_orders_publish_exactly_when_each_model_last_ran_on_the_same_data(
    nodes, selections, seed
):
    """These selectors build all that they need, so a table has the data of its own last build."""
    chance = random.Random(seed)
    names = ["intake", "early_warning", "annual_pd", "stress", "results"]
    builds = [("results", "a")] + [(chance.choice(names), chance.choice("aab")) for _ in range(3)]
    data = {model: content for name, content in builds for model in selections[name]}
    read = {content for model, content in data.items() if nodes[model].is_mart}
    found = verdict(nodes, *((selections[name], world(content)) for name, content in builds))
    assert (found is None) == (read == {builds[-1][1]})


def test_a_mart_that_is_a_view_counts_as_built_anew_when_its_table_is(demo):
    with duckdb.connect() as session:
        session.execute(f"attach '{demo.out / 'warehouse.duckdb'}' as built (read_only)")
        for name in ("run_request", "run_log"):
            session.execute(f"create table {name} as from built.main_internal.{name}")
        this = SimpleNamespace(database="memory", schema="main")
        before = Request(session, this).builds
        session.execute("update run_log set invocation = 'later' where model = 'monthly_pd_months'")
        after = Request(session, this).builds
    assert {name for name in before if before[name] != after[name]} == {
        "monthly_pd_months",
        "monthly_pds",
    }
