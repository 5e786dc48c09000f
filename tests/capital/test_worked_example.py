"""The manual's book of three loans."""

import re

import pytest

from firmstress.warehouse.project import project_dir
from lending import Warehouse, stressed

LOANS = """\
firm_id,exposure,undrawn,lgd,collateral,days_past_due,originated_on,maturity_months
A,1000,250,0.45,,0,2024-06-30,36
B,500,,,500,45,2021-12-31,60
C,200,,,,120,,
"""
BANK = {
    "lender_id": "bank",
    "provisions": 100,
    "capital": 300,
    "risk_weighted_assets": 2500,
    "pre_provision_profit": 30,
    "capital_requirement": 0.105,
}


def three_loans(demo, bank=BANK, sales=None, **settings):
    warehouse = Warehouse(demo, **settings).fill("input_loans", LOANS)
    warehouse.session.execute(
        "update input_loans set lender_id = 'bank', as_of = '2024-12-31', interest_rate = 5"
    )
    firms = {"firm_id": ["A", "B"], "fiscal_year": 2024, "sector": ["mining", "retail"]}
    warehouse.fill("core_firm_years", firms | {"sales": sales}).fill("stg_lenders", [bank])
    return stressed(
        warehouse,
        today={("A", 2023): 0.01, ("A", 2024): 0.01, ("B", 2024): 0.1},
        draws={
            ("baseline", 1, "A"): [0.01],
            ("baseline", 1, "B"): [0.1],
            ("adverse", 1, "A"): [0.02, 0.06],
            ("adverse", 1, "B"): [0.2],
        },
    )


def adverse(warehouse, mart):
    rows = warehouse[mart].query("scenario == 'adverse' and lender_id != 'all'")
    return rows.reset_index(drop=True)


@pytest.mark.parametrize("mart", ["loan_losses", "lender_paths"])
def test_every_column_is_as_the_manual_works_it_out(demo, mart):
    page = (project_dir() / "docs" / "capital_example.md").read_text(encoding="utf-8")
    table = page.split(f"## `{mart}`")[1].split("\n## ")[0]
    written = {k: v.split(" | ") for k, v in re.findall(r"^\| `(\w+)` \| (.*) \|$", table, re.M)}
    rows = adverse(three_loans(demo, scenario_weights={"baseline": 0.75, "adverse": 0.25}), mart)
    assert set(written) == set(demo[mart]) - {"scenario", "is_synthetic"}
    for column, cells in written.items():
        for found, cell in zip(rows[column], cells, strict=True):
            if isinstance(found, float):
                digits = max(len(cell.partition(".")[2]), 2 if abs(found) > 4 else 4)
                assert found == pytest.approx(float(cell), abs=0.51 * 10**-digits), column
            else:
                assert str(found).lower() == cell.lower(), column


def test_without_weights_todays_allowance_follows_the_baseline(demo):
    paths = adverse(three_loans(demo), "lender_paths")
    assert paths["allowance"][0] == pytest.approx(4.95 + 500 * 0.052 + 80)
    assert paths["weighted_allowance"].isna().all()


def test_a_weight_for_no_scenario_names_those_that_ran(demo):
    with pytest.raises(Exception, match=r"names 'advers'.*Use these: adverse, baseline"):
        three_loans(demo, scenario_weights={"advers": 1})


def test_with_capital_alone_the_lender_breaks_even_in_the_baseline_on_our_weights(demo):
    paths = three_loans(demo, {"lender_id": "bank", "capital": 300})["lender_paths"]
    flags = paths[["is_rwa_assumed", "is_profit_assumed", "is_requirement_assumed"]]
    assert flags.all(axis=None)
    assert list(paths["capital_requirement"]) == pytest.approx([0.08] * 8)
    assert list(paths.query("scenario == 'baseline'")["capital"]) == pytest.approx([300] * 4)
    assert list(paths.query("horizon == 0")["risk_weighted_assets"]) == pytest.approx(
        [1778.22] * 4, abs=0.005
    )


def test_a_fixed_weight_holds_the_assets_and_a_requirement_may_be_in_percent(demo):
    bank = BANK | {"fixed_risk_weight": 0.75, "capital_requirement": 10.5}
    warehouse = three_loans(demo, bank)
    paths = adverse(warehouse, "lender_paths")
    assert list(warehouse["loan_losses"]["risk_weight"]) == pytest.approx([0.75] * 12)
    assert list(paths["risk_weighted_assets"]) == pytest.approx([2500, 2500])
    assert list(paths["capital_requirement"]) == pytest.approx([0.105, 0.105])


def test_a_lender_with_lower_weights_than_ours_moves_in_proportion(demo):
    paths = adverse(three_loans(demo, BANK | {"risk_weighted_assets": 1000}), "lender_paths")
    assert paths["risk_weighted_assets"][1] == pytest.approx(1000 * 2091.35 / 1778.22, abs=0.01)


@pytest.mark.parametrize(
    ("settings", "weight"),
    [
        ({}, 0.9232),
        ({"currency": "COP"}, 0.9232),
        ({"currency": "EUR", "amount_multiple": 1000}, 0.7239),
        ({"currency": "EUR", "amount_multiple": 1e6}, 0.9232),
        ({"currency": "COP", "amount_multiple": 1e6, "euro_rate": 4000}, 0.7239),
    ],
)
def test_the_size_adjustment_needs_sales_in_euros(demo, settings, weight):
    rows = adverse(three_loans(demo, sales=4000, **settings), "loan_losses")
    assert rows["risk_weight"][0] == pytest.approx(weight, abs=5e-5)
