"""Percent, basis points, currencies and units."""

import pytest

from reading import Checked, read
from running import write_files
from saving import WORKBOOKS, Shown, save

HEADER = "firm_id,fiscal_year,total_assets,total_liabilities"
STATEMENTS = {"statements.csv": f"{HEADER}\na,2024,900,500"}
ASSETS = "select total_assets from stg_accounts order by firm_id, fiscal_year"


@pytest.mark.parametrize("suffix", WORKBOOKS)
def test_a_percent_cell_means_what_it_shows_in_every_input(tmp_path, suffix):
    write_files(tmp_path, STATEMENTS)
    percent = [Shown(0.0525, "%"), Shown(0.45, "%")]
    for name, header, row in (
        ("scenarios", "scenario horizon rate_shock sales_shock", ["s", 1, percent[0], -15]),
        ("macro", "year policy_rate", [2024, percent[0]]),
        (
            "loans",
            "firm_id as_of days_past_due interest_rate lgd",
            ["a", "2024-12-31", 0, *percent],
        ),
        ("rating_scale", "grade max_pd", ["A", percent[0]]),
        ("coefficients", "equation term estimate", ["sales", "intercept", percent[1]]),
    ):
        save(tmp_path / f"{name}.{suffix}", [[], [None, *header.split()], [None, *row]])
    assert read(tmp_path, "scenarios")["value"].tolist() == [5.25, -15]
    assert read(tmp_path, "macro")["value"].item() == 5.25
    assert read(tmp_path, "loans")[["interest_rate", "lgd"]].to_numpy().tolist() == [[5.25, 0.45]]
    assert read(tmp_path, "rating_scale")["max_pd"].item() == 5.25
    assert read(tmp_path, "coefficients")["estimate"].item() == 0.45


def test_a_map_that_already_makes_percent_of_the_fraction_still_holds(tmp_path):
    write_files(
        tmp_path,
        STATEMENTS | {"column_map.csv": "input,your_column,multiplier\nmacro,policy_rate,100"},
    )
    save(tmp_path / "macro.xlsx", [["year", "policy_rate"], [2024, Shown(0.25, "%")]])
    assert read(tmp_path, "macro")["value"].item() == 25


def test_a_cell_may_say_that_it_is_in_basis_points(tmp_path):
    text = "scenario,horizon,rate_shock\ns,1,25 bp\ns,2,150bps\ns,3,2pp"
    write_files(tmp_path, STATEMENTS | {"scenarios.csv": text})
    assert read(tmp_path, "scenarios")["value"].tolist() == [0.25, 1.5, 2]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("scenarios", "scenario,horizon,rate_shock\ns,1,25", "basis points. If so, write 0.25"),
        ("scenarios", "scenario,horizon,spread_shock\ns,1,0.03", "fractions. If so, write 3"),
        ("scenarios", "scenario,horizon,rate_shock,sales_shock\ns,1,0.25,-15", None),
        ("macro", "year,credit_spread\n2024,180", "basis points. If so, write 1.8"),
        ("macro", "year,policy_rate\n2023,0.04\n2024,0.05", "fractions. If so, write 5"),
        ("macro", "year,policy_rate\n2023,0.1\n2024,45", None),
        ("loans", "firm_id,as_of,days_past_due,interest_rate\na,2024-12-31,0,0.06", "fractions"),
        ("loans", "firm_id,as_of,days_past_due,interest_rate\na,2024-12-31,0,600", "basis points"),
    ],
)
def test_a_rate_in_another_unit_is_doubted_and_not_refused(tmp_path, name, text, said):
    found = Checked(tmp_path, STATEMENTS | {f"{name}.csv": text})
    assert not found.problems
    assert said in found.warnings if said else not found.warnings


MIXED = [
    {"statements.csv": f"{HEADER},currency\na,2024,900,500,eur\nb,2024,80000,400,JPY"},
    {"statements.csv": f"{HEADER},Moneda\na,2024,900,500,Euro\nb,2024,80000,400,yen"},
    {"statements.csv": f"{HEADER}\na,2024,€900,€500\nb,2024,¥80000,JPY 400"},
    {
        "statements/a.csv": f"{HEADER}\na,2024,900 EUR,500",
        "statements/b.csv": f"{HEADER},ccy\nb,2024,80000,400,JPY",
    },
]


@pytest.mark.parametrize("files", MIXED)
def test_currencies_are_never_added_and_are_converted_at_given_rates(tmp_path, files):
    problems = Checked(tmp_path, files).problems
    assert all(word in problems for word in ("EUR in statements", "JPY in", "currency_rates.csv"))
    assert (
        "EUR, with" in Checked(tmp_path, {"currency_rates.csv": "currency,rate\nJPY,0.01"}).problems
    )
    found = Checked(tmp_path, {"currency_rates.csv": "currency,rate\nEUR,1\nJPY,0.00625"})
    assert found(ASSETS) == [(900,), (500,)] and "JPY are converted to EUR" in found.warnings


@pytest.mark.parametrize("suffix", WORKBOOKS)
def test_a_currency_may_be_in_a_cells_format(tmp_path, suffix):
    rows = [[firm, 2024, Shown(900, sign), 500] for firm, sign in (("a", "EUR"), ("b", "JPY"))]
    save(tmp_path / f"statements.{suffix}", [HEADER.split(","), *rows])
    assert "EUR in statements" in Checked(tmp_path).problems


def test_each_year_has_its_own_rate_and_a_missing_one_is_named(tmp_path):
    files = {
        "statements.csv": f"{HEADER},currency\na,2023,100,50,USD\na,2024,100,50,USD",
        "currency_rates.csv": "currency,year,rate\nUSD,2023,0.5",
    }
    assert "no rate for USD in 2024" in Checked(tmp_path, files).problems
    files["currency_rates.csv"] += "\nUSD,,0.75"
    assert Checked(tmp_path, files)(ASSETS) == [(50,), (75,)]


def test_loans_must_match_the_statements(tmp_path):
    files = {
        "statements.csv": f"{HEADER},unit\na,2024,900,500,kEUR",
        "loans.csv": "firm_id,as_of,days_past_due,exposure,currency,unit\n"
        "a,2024-12-31,0,400000,USD,units",
    }
    assert "EUR in statements, USD in loans.csv" in Checked(tmp_path, files).problems
    found = Checked(tmp_path, {"currency_rates.csv": "currency,rate\nEUR,1\nUSD,0.5"})
    assert found("select exposure from input_loans") == [(200,)]


@pytest.mark.parametrize(
    "units", [("thousands", "Units", "EUR '000"), ("1000", "1", "1000"), ("miles", "unidades", "k")]
)
def test_units_are_converted_to_the_commonest(tmp_path, units):
    rows = "a,2024,900,500,{}\nb,2024,700000,1000,{}\nc,2024,300,100,{}".format(*units)
    found = Checked(tmp_path, {"statements.csv": f"{HEADER},unit\n{rows}"})
    assert found(ASSETS) == [(900,), (700,), (300,)] and "converted to thousands" in found.warnings


@pytest.mark.parametrize(
    "files",
    [
        {"statements.csv": f"{HEADER},unit\na,2024,900,500,Retail\nb,2024,700,100,M"},
        {"statements.csv": f"{HEADER},unit\na,2024,900,500,1\nb,2024,700,100,2"},
        {"statements.csv": f"{HEADER},currency\na,2024,$900,500,USD\nb,2024,$700,100,"},
        {
            "statements.csv": f"{HEADER},currency\na,2024,900,500,EUR\nb,2024,700,100,JPY",
            "column_map.csv": "your_column,column\ncurrency,ignore",
        },
        {
            "statements/a.csv": f"{HEADER},unit\na,2024,900,500,units",
            "statements/b.csv": f"{HEADER},unit\nb,2024,0.7,0.1,thousands",
            "column_map.csv": "your_column,multiplier,file\n*,1000,b.csv",
        },
    ],
)
def test_amounts_that_need_no_conversion_get_none(tmp_path, files):
    found = Checked(tmp_path, files)
    assert found(ASSETS) == [(900,), (700,)] and not found.problems + found.warnings


def test_an_unreadable_cell_names_no_currency(tmp_path):
    text = f"{HEADER}\na,2024,€900,500\nb,2024,pending,100"
    found = Checked(tmp_path, {"statements.csv": text})
    assert found(ASSETS) == [(900,)] and not found.problems


def test_an_unread_column_of_currencies_is_doubted(tmp_path):
    text = f"{HEADER},Stated in\na,2024,900,500,EUR\nb,2024,700,100,JPY"
    assert (
        "has EUR and JPY, and is not read" in Checked(tmp_path, {"statements.csv": text}).warnings
    )
