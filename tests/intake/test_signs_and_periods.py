"""Signs, codes for missing, and ways to write a period."""

import random

import pytest

from reading import Checked

HEADER = "firm_id,fiscal_year,total_assets,total_liabilities"
INCOME = f"{HEADER},sales,operating_profit,financial_costs,net_profit,cash,long_term_debt"


def checked(folder, header, *rows, **files):
    named = {f"{name}.csv": text for name, text in files.items()}
    return Checked(folder, {"statements.csv": "\n".join([header, *rows])} | named)


@pytest.mark.parametrize(
    "name", ["operating_costs", "financial_costs", "depreciation", "personnel_costs", "dividends"]
)
def test_a_column_of_expenses_with_a_minus_is_turned_round(tmp_path, name):
    found = checked(tmp_path, f"{HEADER},{name}", "a,2024,9,5,-3", "b,2024,8,5,(2)", "c,2024,7,5,0")
    assert found(f"select {name} from stg_accounts order by firm_id") == [(3,), (2,), (0,)]
    assert f"writes {name} with a minus" in found.warnings and not found.problems


@pytest.mark.parametrize(
    ("rows", "taxes"),
    [
        (["a,2024,900,5,100,-25,75", "b,2024,800,5,-40,10,-30"], [25, -10]),
        (["a,2024,900,5,,-25,75", "b,2024,800,5,,-5,15"], [25, 5]),
        (["a,2024,900,5,-100,-25,-75", "b,2024,800,5,,-10,-30"], [-25, -10]),
    ],
)
def test_taxes_are_turned_round_only_where_the_profits_show_it(tmp_path, rows, taxes):
    found = checked(tmp_path, f"{HEADER},pretax_profit,taxes,net_profit", *rows)
    assert [tax for (tax,) in found("select taxes from stg_accounts order by firm_id")] == taxes


def test_one_firm_with_negative_interest_is_not_simulated(tmp_path):
    rows = [
        f"{firm},2024,900,500,1000,{70 + cost},{cost},9,40,300"
        for firm, cost in zip("abc", (20, 15, -60), strict=True)
    ]
    found = checked(tmp_path, INCOME, *rows)
    assert found("select firm_id, exclusion from core_eligibility where exclusion is not null") == [
        ("c", "negative_costs")
    ]
    assert "left out of the stress test: c." in found.warnings


def test_a_cost_that_we_derived_is_never_blamed(tmp_path):
    found = checked(
        tmp_path, INCOME, "a,2023,900,500,100,60,5,9,40,300", "a,2024,950,500,100,170,5,9,40,300"
    )
    assert found("select count(*) - count(exclusion) from core_eligibility") == [(2,)]
    assert not found.warnings and not [
        f.name for f in found.found.failures if "drift" not in f.name
    ]


def test_liabilities_that_include_equity_are_refused_unless_equity_is_given(tmp_path):
    found = checked(tmp_path, HEADER, "a,2024,9,9", "b,2024,8,8")
    assert "liabilities equal assets in 2 of 2 filings" in found.problems
    found = checked(tmp_path, f"{HEADER},equity", "a,2024,9,9,4", "b,2024,8,8,-2")
    assert found("select total_liabilities from stg_accounts order by firm_id") == [(5,), (10,)]
    assert not checked(tmp_path, f"{HEADER},equity", "a,2024,9,9,0", "b,2024,8,8,0").problems


@pytest.mark.parametrize("code", ["-999", "-9999.0", "-99999"])
def test_a_code_is_missing_where_it_is_proven_and_doubted_where_it_is_not(tmp_path, code):
    rows = [f"a,2024,9000,500,100,{code},5,{code},40,300", "b,2024,8000,500,100,60,5,9,40,{}"]
    found = checked(tmp_path, INCOME, rows[0], rows[1].format(code))
    assert found("select count(net_profit), count(long_term_debt) from stg_accounts") == [(1, 1)]
    assert "fills 3 cell(s)" in found.warnings
    found = checked(tmp_path, INCOME, rows[0], rows[1].format(7))
    assert found("select count(net_profit) from stg_accounts") == [(2,)]
    assert "fills 2 cell(s), and may be a code" in found.warnings
    told = f"your_column,missing\n*,{code.removesuffix('.0')}"
    found = checked(tmp_path, INCOME, rows[0], rows[1].format(7), column_map=told)
    assert found("select count(net_profit) from stg_accounts") == [(1,)] and not found.warnings


def test_codes_are_found_in_other_inputs(tmp_path):
    found = checked(
        tmp_path,
        HEADER,
        "a,2024,9,5",
        macro="year,policy_rate\n2023,-99.9\n2024,4",
        loans="firm_id,as_of,days_past_due,exposure\na,2024-11-30,999,5\na,2024-12-31,-999,-999",
    )
    assert found("select value from stg_macro") == [(4,)]
    assert found("select days_past_due, exposure from input_loans order by as_of") == [
        (999, 5),
        (None, None),
    ]


def test_a_loss_that_happens_to_be_a_code_is_left_alone(tmp_path):
    dice = random.Random(1)
    rows = [f"f{at},2024,{9000 + at},50,{dice.randint(-1100, 0)}" for at in range(5000)]
    found = checked(tmp_path, f"{HEADER},net_profit", *rows)
    assert found("select count(*) from stg_accounts where net_profit = -999") > [(1,)]
    assert not found.warnings


@pytest.mark.parametrize(
    ("cells", "years"),
    [
        (["2023-24", "2023/24", "2023/2024", "FY24", "FY 2023-24", "23/24"], [2024] * 6),
        (["1999/00", "2011-12", "2012-13"], [2000, 2012, 2013]),
        (["2010-12", "2011-12", "31/12/2012", "Dec 2013"], [2010, 2011, 2012, 2013]),
        (["45657", "20231231", "202212"], [2024, 2023, 2022]),
    ],
)
def test_a_year_is_the_one_in_which_the_period_ends(tmp_path, cells, years):
    found = checked(tmp_path, HEADER, *(f"f{at},{cell},9,5" for at, cell in enumerate(cells)))
    assert [
        year for (year,) in found("select fiscal_year from stg_filings order by row_id")
    ] == years


DATED = "firm_id,period_end,total_assets,total_liabilities,sales"
YEARS = "select fiscal_year, sales from stg_accounts order by 1"


def test_years_of_52_and_53_weeks_follow_each_other(tmp_path):
    ends = ["2014-01-04", "2015-01-03", "2016-01-02", "2016-12-31", "2017-12-30"]
    found = checked(tmp_path, DATED, *(f"a,{end},9,5,{at}" for at, end in enumerate(ends)))
    assert found(YEARS) == [(2013 + at, at) for at in range(5)]
    rows = [f"a,{end},9,5,{at},{end[:4]}" for at, end in enumerate(ends)]
    assert checked(tmp_path, f"{DATED},fiscal_year", *rows)(YEARS) == found(YEARS)


def test_a_file_that_dates_every_year_1_january_keeps_its_years(tmp_path):
    found = checked(tmp_path, DATED, "a,2023-01-01,9,5,1", "a,2024-01-01,9,5,2")
    assert found(YEARS) == [(2023, 1), (2024, 2)]


@pytest.mark.parametrize(
    ("columns", "earlier", "later"),
    [
        ("period_end", "2023-06-30", "2024-06-30"),
        ("is_comparative,filed_on", "true,2025-03-01", "false,2025-03-01"),
    ],
)
def test_comparatives_under_the_filings_year_go_to_their_own(tmp_path, columns, earlier, later):
    found = checked(
        tmp_path, f"{HEADER},sales,{columns}", f"a,2024,8,5,1,{earlier}", f"a,2024,9,5,2,{later}"
    )
    assert found(YEARS) == [(2023, 1), (2024, 2)] and "moved to their own year" in found.warnings
    assert found("select fiscal_year from stg_accounts where is_comparative") == [(2023,)]


@pytest.mark.parametrize(("count", "epoch"), [(23557, "1960"), (19904, "1970")])
def test_a_count_of_days_from_another_epoch_needs_its_format(tmp_path, count, epoch):
    row = f"a,{count},9,5,1"
    assert "2024-06-30" in checked(tmp_path, DATED, row).problems
    found = checked(
        tmp_path, DATED, row, column_map=f"your_column,format\nperiod_end,days_since_{epoch}"
    )
    assert found("select cast(period_end as varchar) from stg_accounts") == [("2024-06-30",)]


def test_interest_cover_leaves_out_exchange_losses_that_are_a_part_of_the_costs(tmp_path):
    statements = """
        firm_id,fiscal_year,total_assets,total_liabilities,operating_profit,financial_costs,exchange_losses
        a,2020,1000,600,120,40,
        b,2020,1000,600,120,40,30
        c,2020,1000,600,120,40,-20
        d,2020,1000,600,120,40,50
    """
    checked = Checked(tmp_path, {"statements.csv": statements}, quarantine_for=[])
    covers = "select filed_financial_costs, interest_cover from core_firm_years order by firm_id"
    assert checked(covers) == [(40, 3), (40, 12), (40, 2), (40, 3)]
    assert checked("select detail from stg_suspicions") == [
        ("exchange_losses is above financial_costs",)
    ]
