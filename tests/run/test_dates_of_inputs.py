"""What each table that keeps years says of its inputs holds, on a part of the demo."""

import json
import random
from functools import cache

import pandas as pd
import pytest

from firmstress.warehouse.project import project_dir
from lending import Warehouse

MODELS = sorted(
    path.stem
    for path in project_dir().glob("models/*/*/*.*")
    if "'dates':" in path.read_text(encoding="utf-8").replace('"', "'")
)


@cache
def nodes_of(target):
    nodes = json.loads((target / "manifest.json").read_bytes())["nodes"]
    return {node["name"]: node for node in nodes.values()}


class Trial:
    """Runs one model, and the views between it and its inputs, on a tenth of the firms."""

    def __init__(self, demo, name):
        self.warehouse, self._nodes = Warehouse(demo), nodes_of(demo.out.parent / "target")
        self._name, self._meta = name, self._nodes[name]["config"]["meta"]
        self.dates, self._steps = self._meta["dates"], []
        self._gather(name)

    def _gather(self, name):
        for parent in (each.split(".")[2] for each in self._nodes[name]["depends_on"]["nodes"]):
            is_view = self._nodes[parent]["config"]["materialized"].endswith("view")
            if is_view and parent not in self.dates:
                self._gather(parent)
            elif parent != "settings":
                has_firms = "firm_id" in self.warehouse.copy(parent, "false")[parent]
                self.warehouse.copy(parent, "hash(firm_id) % 10 = 0" if has_firms else "true")
        self._steps.append(name)

    def first_year_of(self, parent):
        """SQL for the first year that a row of an input is said to reach."""
        own = self._nodes[parent]["config"]["meta"].get("year")
        return f"({self.dates[parent].replace('year', f'({own})') if own else self.dates[parent]})"

    def rows(self, condition):
        rows = self.warehouse.run(" ".join(self._steps)).session.table(self._name)
        return rows.filter(f"{self._meta['year']} {condition}").order("all").df()


def assert_same(one, other):
    assert len(one)
    pd.testing.assert_frame_equal(one, other, rtol=1e-9)


def test_the_models_are_found():
    assert {"core_loans", "monthly_pd_scores", "warning_signals"} <= set(MODELS)


@pytest.mark.parametrize("name", MODELS)
def test_the_later_years_alone_come_out_as_in_a_whole_build(demo, name):
    trial = Trial(demo, name)
    whole = trial.rows(">= 2018")
    trial.warehouse.session.execute("set variable first_year = 2018")
    assert_same(trial.rows(">= 2018"), whole)


def assert_dates_hold(trial, year):
    """Remove some and then all of the inputs' rows from `year` on, and compare earlier years."""
    before, later = trial.rows(f"< {year}"), trial.rows(f">= {year}")
    for which in ("hash(rowid) % 3 = 0", "true"):
        for parent in trial.dates:
            dated = trial.first_year_of(parent)
            trial.warehouse.session.execute(
                f"delete from {parent} where {dated} >= {year} and {which}"
            )
        assert_same(trial.rows(f"< {year}"), before)
    assert len(trial.rows(f">= {year}")) < len(later)


@pytest.mark.parametrize("name", MODELS)
def test_no_row_of_an_input_reaches_a_year_before_its_date(demo, name):
    assert_dates_hold(Trial(demo, name), random.Random(name).randint(2008, 2020))


def test_a_date_that_forgets_the_outcomes_twelve_months_is_found_out(demo):
    trial = Trial(demo, "monthly_pd_marks")
    trial.dates = trial.dates | {"core_loans": "year"}
    with pytest.raises(AssertionError, match="outcome"):
        assert_dates_hold(trial, 2015)
