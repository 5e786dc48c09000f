"""Names, identifiers, and rows that are no firms."""

import random

import pytest

from reading import Checked

HEADER = "firm_id,fiscal_year,total_assets,total_liabilities"
STATEMENTS = {
    "statements.csv": f"{HEADER},sector\na,2024,900,500,Énergie\nb,2024,70,10,Real Estate"
}
LOANS = "firm_id,as_of,days_past_due,lender_id,exposure"


def test_sectors_scenarios_and_lenders_match_whatever_their_spelling(tmp_path):
    found = Checked(
        tmp_path,
        {
            "statements.csv": STATEMENTS["statements.csv"]
            + "\nc,2024,5,1,ENERGIE\nd,2024,6,1,Énergie",
            "scenarios.csv": "scenario,horizon,sector,sales_shock\n"
            "Big Slump,1,ALL,-5\nbig  slump,1,energie,-9\nbig_slump,1,real_estate,-7",
            "loans.csv": f"{LOANS}\na,2024-12-31,0,BANCO ÁGIL,1\nb,2024-12-31,0,banco agil,1",
            "lenders.csv": "lender_id,capital\nBanco Ágil,5",
        },
    )
    assert found("select distinct sector from stg_accounts order by 1") == [
        ("Real Estate",),
        ("Énergie",),
    ]
    assert found("select scenario, sector from stg_scenarios order by value") == [
        ("Big Slump", sector) for sector in ("Énergie", "Real Estate", "all")
    ]
    assert set(found("select * from stg_lender_names")) == {
        (spelling, "Banco Ágil") for spelling in ("BANCO ÁGIL", "banco agil")
    }
    assert not found.problems + found.warnings


def test_spellings_with_different_figures_stay_apart(tmp_path):
    files = {
        "scenarios.csv": "scenario,horizon,sales_shock\nA,1,-5\na,1,-9",
        "lenders.csv": "lender_id,capital\nB,5\nb,6",
    }
    found = Checked(tmp_path, STATEMENTS | files)
    assert not found.problems and len(found("select distinct scenario from stg_scenarios")) == 2


@pytest.mark.parametrize(
    ("column", "meant"),
    [
        ("interest_rate_shock", "rate_shock"),
        ("sales_shok", "sales_shock"),
        ("Shock Sales", "sales_shock"),
        ("revenue_shock", "sales_shock"),
        ("fx_shock", "exchange_rate_shock"),
        ("spread_shock_bps", "spread_shock"),
    ],
)
def test_a_misnamed_shock_stops_the_run_with_the_nearest_name(tmp_path, column, meant):
    found = Checked(tmp_path, STATEMENTS | {"scenarios.csv": f"scenario,horizon,{column}\ns,1,3"})
    assert f"Did you mean {meant}?" in found.problems


def test_what_only_has_no_effect_is_a_warning(tmp_path):
    files = {
        "macro.csv": "year,oil_shock\n2024,1",
        "scenarios.csv": "scenario,horizon,sector,oil_shock,gdp_grwth,sales_shock\n"
        "s,1,,3,-2,\ns,1,real estates,,,-5",
    }
    found = Checked(tmp_path, STATEMENTS | files)
    assert not found.problems and "no model reads oil_shock" in found.warnings
    assert "Did you mean gdp_growth?" in found.warnings
    assert "The nearest name is Real Estate" in found.warnings


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("statements/later.csv", f"{HEADER}\n{{}},2025,9,5"),
        ("loans.csv", f"{LOANS}\n{{}},2024-12-31,0,x,1"),
        ("firm_events.csv", "firm_id,event_date,event\n{},2024-12-31,insolvency"),
        ("prices.csv", "firm_id,date,price\n{},2024-12-31,1"),
        ("firms.csv", "firm_id\n{}"),
    ],
)
def test_identifiers_that_differ_in_zeros_or_case_are_named_across_files(tmp_path, name, text):
    first = f"{HEADER}\n00731,2024,9,5\nAb-1,2024,8,5"
    header, row = text.split("\n")
    text = "\n".join([header, row.format("731"), row.format("AB1")])
    found = Checked(tmp_path, {"statements/first.csv": first, name: text})
    assert "00731 and 731; AB1 and Ab-1" in found.warnings


def test_identifiers_that_lost_digits_are_refused_or_doubted(tmp_path):
    rows = "".join(f"\n{firm},2024,{at + 7},5" for at, firm in enumerate(["4,5E+12", "a", "b"]))
    found = Checked(tmp_path, {"statements.csv": HEADER + rows.replace("4,5E+12", '"4,5E+12"')})
    assert "has lost digits" in found("select max(detail) from stg_filings")[0][0]
    loans = {"loans.csv": f"{LOANS}\n1.2E+13,2024-12-31,0,x,1"}
    assert "has lost digits" in Checked(tmp_path, loans).problems
    rounded = {"statements.csv": f"{HEADER}\n12345700000000,2024,9,5"}
    assert "may have lost digits" in Checked(tmp_path / "other", rounded).warnings


FIRMS = ["a,2024,100,60", "b,2024,250,70", "c,2024,400,90", "d,2024,30,10"]


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        ([*FIRMS[:2], "Retail total,2024,350,130", *FIRMS[2:], "Total mills,2024,430,100"], 2),
        (
            [
                "Portfolio,2024,780,230",
                "Summe x,2024,350,130",
                *FIRMS[:2],
                "Summe y,2024,430,100",
                *FIRMS[2:],
            ],
            3,
        ),
        (["All firms,2024,780.4,230", *FIRMS], 1),
        (
            [
                FIRMS[0],
                "Total x,2024,100,60",
                FIRMS[1],
                "Total y,2024,250,70",
                *FIRMS[2:],
                "Sum,2024,780,230",
            ],
            3,
        ),
        ([*FIRMS, "Subtotal: other,2024,1,1", "Total for the year,,780,230", ",Total,780,230"], 3),
        ([*FIRMS[:2], ",2024,350,130", *FIRMS[2:], ",2024,430,100", ",2024,780,230"], 3),
        ([*FIRMS, "Average,,195,57.5"], 1),
    ],
)
def test_totals_are_quarantined_and_do_not_close_the_gate(tmp_path, rows, totals):
    found = Checked(tmp_path, {"statements.csv": "\n".join([HEADER, *rows])})
    assert found("select sum(total_assets), count(*) from stg_accounts") == [(780, 4)]
    assert not found.problems
    assert f"{totals} row(s) of totals" in found.warnings


@pytest.mark.parametrize(
    "row", ["Total SE,2024,780,230", "TotalEnergies,2024,9000,50", "Total Produce,2024,350,99"]
)
def test_a_firm_may_be_named_total(tmp_path, row):
    found = Checked(tmp_path, {"statements.csv": "\n".join([HEADER, *FIRMS[:2], row, *FIRMS[2:]])})
    assert found("select count(*) from stg_accounts") == [(5,)]


def test_many_borrowers_with_such_words_are_all_kept(tmp_path):
    dice = random.Random(1)
    names = [f"{dice.choice(['Total', 'All', 'Mill', 'Yard'])} Works {at}" for at in range(4000)]
    rows = [f"{name},2024-12-31,0,x,{dice.lognormvariate(8, 1):.2f}" for name in names]
    found = Checked(tmp_path, STATEMENTS | {"loans.csv": "\n".join([LOANS, *rows])})
    assert found("select count(*) from input_loans") == [(4000,)]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Holdings,2024,780,230", "Holdings is the sum of all other firms"),
        ("Total listed,2024,5000,900", "'Total listed' is the largest and may be a total"),
        ("twin,2024,400,90", "The largest is c and twin"),
    ],
)
def test_a_row_that_may_count_twice_is_kept_and_named(tmp_path, row, said):
    found = Checked(tmp_path, {"statements.csv": "\n".join([HEADER, *FIRMS, row])})
    assert found("select count(*) from stg_accounts") == [(5,)] and said in found.warnings


@pytest.mark.parametrize(
    ("name", "text", "kept"),
    [
        (
            "loans",
            f"{LOANS}\na,2024-12-31,0,x,4\nb,2024-12-31,0,x,5\nTotal x,2024-12-31,0,x,9\n"
            "Total Fruit,2024-12-31,0,y,7\n,,,y Total,7\n,Total,,,16",
            3,
        ),
        ("lenders", "lender_id,capital\nx,4\ny,5\nall,9\nBanks total,9\nTOTAL,9", 3),
        ("macro", "year,gdp_growth\n2023,2\n2024,4\nAverage,3", 2),
        ("firm_events", "firm_id,event_date,event\na,2024-01-31,insolvency\nTotal,,1", 1),
        ("scenarios", "scenario,horizon,sales_shock\ns,1,-5\ns,2,-5\nTotal,3,-10", 2),
        ("scenarios", "scenario,horizon,sales_shock\nTotal collapse,1,-5\ns,Total,-5", 1),
    ],
)
def test_totals_are_left_out_of_every_other_input(tmp_path, name, text, kept):
    found = Checked(tmp_path, STATEMENTS | {f"{name}.csv": text})
    assert found(f"select count(*) from input_{name}") == [(kept,)]
    assert not found.problems and "of totals" in found.warnings
