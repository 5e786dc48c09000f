"""A table of history is built again from the first year that a change can reach."""

import duckdb
import pytest

from toy_projects import build_project, write_project

YEARS = "select range as year, range * 1.0 as amount, range as source_row from range(2001, 2011)"
# An input, and the rows that it has from the second build on.
CHANGES = {
    "same": "from years",
    "moved": "select * replace (-source_row as source_row) from years",
    "longer": "from years union all select 2011, 1, 1",
    "shorter": "from years where year < 2009",
    "restated": "select * replace (if(year = 2008, 0, amount) as amount) from years",
    "repeated": "from years union all from years where year = 2008",
    "restated_early": "select * replace (if(year = 2003, 0, amount) as amount) from years",
}
VIEW = "{{ config(materialized='firmstress_view') }}"


def history(parent, dates, more=""):
    """A model whose rows say which build made them."""
    return f"""{{{{ config(meta={{'year': 'year', 'dates': {dates}}}{more}) }}}}
        -- depends_on: {{{{ ref('settings') }}}}
        select year, amount, this_build() as build from {{{{ ref('{parent}') }}}}"""


MODELS = {
    **{
        name: f"with years as ({YEARS}) {{{{ 'from years' if var('build') == 1 else '{rows}' }}}}"
        for name, rows in CHANGES.items()
    },
    **{f"of_{name}": history(name, {name: "year"}) for name in CHANGES},
    "undated": history("longer", {}),
    "looking_ahead": history("restated", {"restated": "year - 1"}),
    "grandchild": history("of_restated", {"of_restated": "year - 1"}),
    "hooked": history("same", {"same": "year"}, ", post_hook='update {{ this }} set amount = 0'"),
    "of_hooked": history("hooked", {"hooked": "year"}),
    "made_a_view": history("same", {"same": "year"}, ", materialized='firmstress_view'"),
    "of_made_a_view": history("made_a_view", {"made_a_view": "year"}),
    "view": VIEW + "from {{ ref('restated') }}",
    "through_view": history("view", {"restated": "year"}),
    "edited_view": VIEW + "select year, {{ var('build') }} as amount from {{ ref('same') }}",
    "through_edited_view": history("edited_view", {"same": "year"}),
    "edited": history("same", {"same": "year"}) + " where amount > {{ var('build') }}",
    "replaced": history("same", {"same": "year"}),
}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The tables after each build: two plain ones, one with other settings, and a full refresh."""
    folder = tmp_path_factory.mktemp("project")
    write_project(folder, MODELS)
    found = {}
    for build, digest in enumerate("aabb", 1):
        with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
            warehouse.execute(f"create or replace macro this_build() as {build}")
            warehouse.execute("create or replace table replaced as select 0 as old")
        words = ["--full-refresh"] * (build == 4)
        given = f"{{build: {min(build, 2)}, digest: {digest}}}"
        messages = build_project(folder, "--vars", given, *words)
        assert all(messages[name].startswith("OK") for name in MODELS), messages
        with duckdb.connect(folder / "warehouse.duckdb") as warehouse:
            found[build] = {name: warehouse.table(name).df() for name in MODELS}
    return found


@pytest.mark.parametrize(
    ("model", "last_kept"),
    [
        ("of_same", 2010),
        ("of_moved", 2010),
        ("of_longer", 2010),
        ("of_shorter", 2008),
        ("of_restated", 2007),
        ("of_repeated", 2007),
        ("through_view", 2007),
        ("looking_ahead", 2006),
        ("grandchild", 2006),
        # Too few rows would stay.
        ("of_restated_early", 0),
        ("undated", 0),
        ("hooked", 0),
        ("of_hooked", 0),
        ("of_made_a_view", 0),
        ("through_edited_view", 0),
        ("edited", 0),
        ("replaced", 0),
    ],
)
def test_the_years_before_a_change_are_kept_and_equal_fresh_ones(builds, model, last_kept):
    rows, fresh = builds[2][model], builds[4][model]
    assert (rows["build"] == 1).equals(rows["year"] <= last_kept)
    assert rows.drop(columns="build").equals(fresh.drop(columns="build"))


@pytest.mark.parametrize("build", [3, 4], ids=["other settings", "full refresh"])
def test_nothing_is_kept_after(builds, build):
    assert set(builds[build]["of_same"]["build"]) == {build}
