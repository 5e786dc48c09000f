"""The public briefing gives away no firm and no lender."""

import html
import re

import pytest

from altered_marts import briefings
from firmstress.report.briefing.disclosure import hides_each


def read(folder, name="public_briefing.html"):
    return html.unescape((folder / name).read_text(encoding="utf-8"))


def rows(folder):
    """The cells of each table row, under its first."""
    found = [re.findall(r"<td.*?>(.*?)</td>", row) for row in re.findall("<tr>.*", read(folder))]
    return {cells[0].split(",")[0]: cells[1:] for cells in found if cells}


@pytest.mark.parametrize(
    ("parts", "is_hidden"),
    [
        ([1] * 10, True),
        ([1] * 9 + [0, float("nan")], False),
        ([1] * 10 + [20, 20], True),
        ([1] * 10 + [21, 20], False),
        ([1] * 10 + [-41], False),
    ],
)
def test_a_sum_needs_ten_parts_of_which_no_two_dominate(parts, is_hidden):
    assert hides_each(parts) is is_hidden


def test_no_name_identifier_or_path_is_in_the_file(demo):
    firms, loans = demo["dim_firms"], demo["loan_losses"]
    secrets = {*firms["firm_id"], *firms["name"].dropna(), *loans["lender_id"], *loans["firm_id"]}
    secrets |= {str(demo.out), ".csv", ".parquet", "firm.html", "missing_total_assets"}
    public, private = (
        read(demo.out / "reports", n) for n in ("public_briefing.html", "index.html")
    )
    assert [each for each in secrets if each in private]
    assert not [each for each in secrets if each.lower() in public.lower()]
    assert set(re.findall(r'(?:href|src|action)="(.*?)"', public)) == {"#content", "data:,"}
    assert "fewer than 10 firms or 5 lenders" in public


def test_totals_are_published_but_not_the_shortfall_of_two_lenders(demo):
    found = rows(demo.out / "reports")
    total = demo["stress_summary"].query(
        "scenario == 'adverse' and horizon == 3 and sector == 'all'"
    )
    assert found["Mean probability of default"][2] == f"{total['mean_pd'].item():.2%}"
    assert found["Firms at risk of default"][2] == f"{total['firms_at_risk'].item():,}"
    assert (
        found["Capital shortfall"]
        == found["Lenders below their requirement"]
        == ["0", "0", "withheld"]
    )
    assert "withheld" not in found["Capital ratio of all lenders"] and "Construction" in found


def four_sectors(demo, folder, debt="1.0", small=3):
    """The rows when the firms are in sectors of 30, 100, `small` and all the rest."""
    sector = f"""case when n <= 30 then 'thirty' when n <= 130 then 'hundred'
        when n <= {130 + small} then 'small' else 'rest' end"""
    firms = f"""select * replace ({sector} as sector, {debt} as expected_debt)
        from (select *, dense_rank() over (order by firm_id) as n from mart)"""
    sectors = f"""select mart.* replace (name as sector, size as firms) from mart,
        (values ('thirty', 30), ('hundred', 100), ('small', {small}), ('rest', 1000))
            as sectors(name, size)
        where sector = 'all'"""
    found = rows(briefings(demo, folder, stressed_firm_years=firms, stress_vulnerability=sectors))
    return {"Thirty", "Hundred", "Small", "Rest"} & set(found)


def test_a_small_sector_takes_the_next_smallest_with_it_so_that_the_total_hides_it(demo, tmp_path):
    assert four_sectors(demo, tmp_path, small=10) == {"Thirty", "Hundred", "Small", "Rest"}
    assert four_sectors(demo, tmp_path, small=9) == {"Hundred", "Rest"}


def test_a_sector_that_one_firm_dominates_is_hidden_among_enough_others(demo, tmp_path):
    # The firm has 500 of its sector's 599, and of 639 with the two smallest sectors.
    assert four_sectors(demo, tmp_path, "if(n = 31, 500.0, 1.0)", small=10) == {"Rest"}


@pytest.mark.parametrize(
    ("is_at_risk", "counts", "debts"),
    [
        ("n <= 9", [False] * 3, [False] * 3),
        ("n > 9", [False] * 3, [False] * 3),
        # The baseline differs from the scenario by one firm, whose debt would be the gap.
        (
            "n <= if(horizon = 0, 50, 100 + (scenario = 'adverse')::int)",
            [True] * 3,
            [True, False, True],
        ),
    ],
)
def test_few_firms_are_withheld_also_as_a_remainder_or_a_gap(
    demo, tmp_path, is_at_risk, counts, debts
):
    firms = f"""select * replace ({is_at_risk} as is_at_risk, 1.0 as expected_debt)
        from (select *, dense_rank() over (order by firm_id) as n from mart)"""
    found = rows(briefings(demo, tmp_path, stressed_firm_years=firms))
    assert [each != "withheld" for each in found["Firms at risk of default"][:3]] == counts
    for name in ("Debt of the firms at risk", "Share of debt owed by firms at risk"):
        assert [each != "withheld" for each in found[name][:3]] == debts


def test_the_loss_in_a_very_bad_year_is_withheld_since_it_can_be_one_firms_debt(demo, tmp_path):
    found = rows(briefings(demo, tmp_path, headlines="from mart where topic != 'lenders'"))
    assert set(found["Further loss in a very bad year"]) == {"withheld"}
    assert "withheld" not in found["Expected loss on defaults to a year later"]


def test_a_dominant_lender_and_a_sector_named_after_a_firm_are_not_published(demo, tmp_path):
    folder = briefings(
        demo,
        tmp_path,
        lender_paths="select * replace (if(lender_id = 'SYNBANK1', 1e12, 1) as exposure) from mart",
        dim_firms="select * replace ('CONSTRUCTION' as name) from mart",
    )
    found = rows(folder)
    assert set(found["Capital ratio of all lenders"]) == {"withheld"}
    assert "Construction" not in found and "Manufacturing" in found
