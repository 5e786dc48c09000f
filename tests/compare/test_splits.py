"""The parts of a change, on sets of results that are written by hand."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmstress.compare.summary import summarise
from published_sets import Firm, compared, splits, write_set

# The example of docs/compare.md.
OLD = {"A": Firm(0.1, 100, 0.2), "B": Firm(0.3, 200, 0.5, 0.5), "C": Firm(0.5, 50, 0.7, 0.5)}
NEW = {"A": Firm(0.3, 120, 0.4, 0.5), "B": Firm(0.2, 200, 0.6, 0.5), "D": Firm(0.1, 400, 0.2)}


def between(folder, old, new, was=None, **now):
    return compared(
        write_set(folder / "old", old, **(was or {})), write_set(folder / "new", new, **now)
    )


def test_the_worked_example(tmp_path):
    comparison = between(tmp_path, OLD, NEW, excluded=["C"])
    found = splits(comparison)
    assert {key: split.parts for key, split in found.items()} == {
        # 30% falls to 20% without C, rises to 25% with A's and B's new PDs, and D makes it 20%.
        (None, 0, "mean_pd"): pytest.approx({"left": -0.1, "stayed": 0.05, "came": -0.05}),
        (None, 0, "debt_at_risk"): {"left": -50, "stayed": 120 - 200, "came": 0},
        # Weighted by survival: 0.8 / 2, then 0.45 / 1.5, then 0.5 / 1, and then 0.7 / 2.
        ("adverse", 1, "mean_pd"): pytest.approx({"left": -0.1, "stayed": 0.2, "came": -0.15}),
        ("adverse", 1, "debt_at_risk"): {"left": -25, "stayed": 60, "came": 0},
    }
    movers = {row["name"]: row["contribution"] for row in found[None, 0, "mean_pd"].movers}
    assert movers == pytest.approx(
        {"Firm A": 0.1, "Firm C": -0.1, "Firm B": -0.05, "Firm D": -0.05}
    )
    assert [row["firm_id"] for row in found[None, 0, "debt_at_risk"].movers] == ["B", "A", "C"]
    assert [tuple(row.values()) for row in comparison.turnover] == [
        ("stayed", None, 2),
        ("left", "missing_sales", 1),
        ("came", None, 1),
    ]
    lines = [" ".join(line.split()) for line in summarise(comparison).splitlines()]
    assert "Mean PD, today -10.00 pp -10.00 pp +5.00 pp -5.00 pp" in lines
    assert "Debt at risk, today -130 -50 -80 0" in lines


PDS = st.floats(1e-4, 1)
FIRM = st.builds(Firm, PDS, st.floats(0, 1e9), PDS, st.floats(1e-3, 1))
OTHERS = st.dictionaries(st.sampled_from("BCDEFGHI"), FIRM)


@settings(max_examples=15)
@given(FIRM, OTHERS, FIRM, OTHERS)
def test_the_parts_and_the_firms_add_up_to_the_change(tmp_path_factory, was, old, now, new):
    old, new = old | {"A": was}, new | {"A": now}
    found = splits(between(tmp_path_factory.mktemp("sets"), old, new))
    assert len(found) == 4
    for split in found.values():
        change = pytest.approx(split.new - split.old, abs=1e-8 * max(split.old, split.new))
        assert sum(split.parts.values()) == change
        assert sum(firm["contribution"] for firm in split.movers) == change
        assert split.unexplained == split.definition == 0

    def stayers_mean(firms):
        stayers = [firms[key] for key in old.keys() & new.keys()]
        return sum(f.survival * f.stressed_pd for f in stayers) / sum(f.survival for f in stayers)

    stayed = found["adverse", 1, "mean_pd"].parts["stayed"]
    assert stayed == pytest.approx(stayers_mean(new) - stayers_mean(old), abs=1e-12)


def test_a_headline_that_the_firms_do_not_give_leaves_a_part_unexplained(tmp_path):
    old, new = write_set(tmp_path / "old", OLD), write_set(tmp_path / "new", NEW)
    headlines = pd.read_parquet(new / "marts/headlines.parquet")
    headlines.loc[headlines["measure"] == "debt_at_risk", "value"] += 7
    headlines.to_parquet(new / "marts/headlines.parquet")
    comparison = compared(old, new)
    assert splits(comparison)[None, 0, "debt_at_risk"].unexplained == 7
    assert "Unexplained" in summarise(comparison) and "do not add up" in comparison.cautions[0]


def test_without_a_firm_in_common_only_debt_is_split(tmp_path):
    comparison = between(tmp_path, OLD, {"Z": Firm(0.5, 70, 0.6)})
    found = splits(comparison)
    assert found[None, 0, "mean_pd"].parts == {}
    assert found[None, 0, "debt_at_risk"].parts == {"left": -250, "stayed": 0, "came": 70}
    assert len(comparison.cautions) == 1 and "No firm is in both sets" in summarise(comparison)


def scaled(firms, by):
    return {k: f._replace(debt=f.debt * by, assets=f.assets * by) for k, f in firms.items()}


@pytest.mark.parametrize(
    ("by", "was", "now", "change", "caution"),
    [
        (1e-3, {}, {"amount_multiple": "1000.0"}, -0.13, "converted to the new unit"),
        (1, {"currency": None}, {"amount_multiple": "1000.0"}, -130, "hold the same numbers"),
        (0.5, {"currency": "BGN"}, {}, None, "amounts are not compared"),
        (1e-3, {}, {}, 0.12 - 250, "0.001 times what they were"),
    ],
)
def test_amounts_are_compared_in_one_unit_or_not_at_all(tmp_path, by, was, now, change, caution):
    comparison = between(tmp_path, OLD, scaled(NEW, by), was, **now)
    today = comparison.today.quoted()
    assert today["debt_at_risk"].change == pytest.approx(change)
    assert (today["debt_at_risk"].split is None) == (change is None)
    assert today["mean_pd"].change == pytest.approx(-0.1)
    assert [caution in each for each in comparison.cautions] == [True]
    assert caution in " ".join(summarise(comparison).split())


def test_another_meaning_of_default_or_starting_year_is_said(tmp_path):
    now = {"default_definition": "past_due_90", "stress_start_year": "2025"}
    summary = " ".join(summarise(between(tmp_path, OLD, NEW, **now)).split())
    assert "30.00% 20.00% -10.00 pp*" in summary
    assert "Not like for like. Default meant insolvency and now means past_due_90" in summary
    assert "starting year from 2024 to 2025" in summary and "distance from the start" in summary


def test_scenarios_are_paired_by_name_by_values_and_as_baselines(tmp_path):
    was = {"scenarios": [("base 2024", 2), ("slump", -3), ("oil", -1), ("adverse", -4)]}
    now = [("base 2025", 1), ("recession", -3), ("war", -9), ("adverse", -5)]
    comparison = between(tmp_path, OLD, NEW, was, scenarios=now)
    assert comparison.changes["Scenarios"] == [
        "base 2025 is compared with the old base 2024",
        "base 2025 has other values of gdp_growth",
        "recession is compared with the old slump",
        "adverse has other values of gdp_growth",
        "war is new, so is not compared",
        "oil is gone, so is not compared",
    ]
    assert {key[0] for key in splits(comparison)} == {None, "base 2025", "recession", "adverse"}


def test_changes_of_files_settings_and_models_are_named(tmp_path):
    comparison = between(
        tmp_path,
        OLD,
        NEW | {"B": NEW["B"]._replace(assets=1001)},
        {"files": [("statements.csv", "a"), ("macro.csv", "b"), ("loans.csv", "c")]},
        files=[("statements.csv", "x"), ("macro.xls", "b"), ("firms.csv", "d")],
        champion="monotone",
        frozen=[("monotone.json", "e")],
        pd_models='["logit_1","monotone"]',
        tax_rate="0.35",
        out="elsewhere",
    )
    assert comparison.changes == {
        "Inputs": [
            "firm-years: 1 added, 1 removed, 1 revised",
            "firms.csv is new",
            "macro.csv is now named macro.xls",
            "statements.csv changed",
            "loans.csv is gone",
        ],
        "Scenarios": [],
        "Settings": ["pd_models gained monotone and lost ridge", "tax_rate from 0.25 to 0.35"],
        "Version": [],
        "Models": ["the champion went from logit_1 (refitted by its build) to monotone (frozen)"],
    }
