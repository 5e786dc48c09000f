from datetime import date

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmstress.warehouse.errors import UserError
from reading import read
from running import write_files


def column(folder, name, cells, beside=None, **options):
    """The cells as read, in a file whose other columns give no hints."""
    defaults = {"firm_id": "a", "fiscal_year": 2020, "total_assets": 1, "total_liabilities": 1}
    frame = pd.DataFrame(defaults | {name: cells} | (beside or {}))
    frame.to_csv(folder / "statements.csv", index=False)
    rows = read(folder, **options)
    return rows[name].where(rows["unreadable"].isna(), "unreadable").tolist()


@pytest.mark.parametrize(
    "expected",
    [
        {"1,234": 1234, "1,234,567.89": 1234567.89, "12,34,567": 1234567, ".5": 0.5, "1e3": 1000},
        {"1.234": 1234, "1.234.567,89": 1234567.89, "0,125": 0.125, "1,5E+3": 1500},
        {"1.234": 1.234, "0.125": 0.125},
        {"1 234 567,5": 1234567.5, "1\N{NO-BREAK SPACE}234": 1234},
        {"1'234.50": 1234.5, " +7 ": 7},
        {"$1,200.50": 1200.5, "US$6": 6, "7 USD": 7},
        {"€ 3": 3, "4 EUR": 4},
        {"COP$ 5": 5},
        {
            "(20.5)": -20.5,
            "$ (1,000)": -1000,
            "($3)": -3,
            "4-": -4,
            "\N{MINUS SIGN}5": -5,
            "-$6": -6,
        },
    ],
)
def test_numbers_are_read_as_people_write_them(tmp_path, expected):
    assert column(tmp_path, "sales", list(expected)) == list(expected.values())


def test_missing_is_never_zero(tmp_path):
    cells = ["", " ", "NA", "n/a", "#N/A", "NULL", "None", "nan", "-", "$ -", "N.D.", "..", "?"]
    cells += ["#N/A Field Not Applicable", "n.s.", "NM", "@NA", "$$ER: 4540", ".a", ":", "k.A."]
    assert all(map(pd.isna, column(tmp_path, "sales", cells)))


def test_what_is_no_number_marks_its_row(tmp_path):
    cells = ["inf", "1e999", "#DIV/0!", "about 5", "5k", "5%", "1,23.4", "12 34", "(-5)", "1_000"]
    assert column(tmp_path, "sales", cells) == ["unreadable"] * len(cells)
    assert read(tmp_path)["unreadable"][3] == "column 'sales': 'about 5' is not a number"
    assert column(tmp_path, "fiscal_year", ["FY2020", "2020.0", "2019.5"]) == [
        2020,
        2020,
        "unreadable",
    ]


@settings(max_examples=10)
@given(
    st.lists(st.integers(-(10**14), 10**14), min_size=5, max_size=30),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.sampled_from(["-{}", "({})", "{}-"]),
)
def test_any_amount_survives_any_convention(tmp_path_factory, cents, marks, negative):
    def written(amount):
        digits = f"{abs(amount) / 100:,.2f}".translate(str.maketrans(",.", marks))
        return negative.format(digits) if amount < 0 else digits

    result = column(tmp_path_factory.mktemp("amounts"), "sales", list(map(written, cents)))
    assert result == [amount / 100 for amount in cents]


@pytest.mark.parametrize(
    ("name", "cells", "message"),
    [
        ("sales", ["1.234", "15"], "'1.234' can be read in two ways. Set 'decimal_mark'"),
        ("sales", ["1,234"], "'1,234' can be read in two ways"),
        ("sales", ["1.5", "1,5"], "it mixes '1.5' and '1,5'"),
        ("filed_on", ["03/04/2020"], "'03/04/2020' can be read in two ways. Set 'date_order'"),
        ("filed_on", ["13/04/2020", "04/13/2020"], "it mixes"),
    ],
)
def test_true_ambiguity_names_the_file_the_column_and_the_setting(tmp_path, name, cells, message):
    with pytest.raises(UserError, match=rf"statements\.csv, column '{name}': {message}"):
        column(tmp_path, name, cells)


def test_a_setting_or_another_column_settles_it(tmp_path):
    assert column(tmp_path, "sales", ["1.234"], decimal_mark="point") == [1.234]
    assert column(tmp_path, "sales", ["1.234"], decimal_mark="comma") == [1234]
    assert column(tmp_path, "sales", ["1.234"], beside={"cash": "0,5"}) == [1234]
    assert column(tmp_path, "filed_on", ["03/04/2020"], date_order="day_first") == [
        date(2020, 4, 3)
    ]
    assert column(tmp_path, "filed_on", ["03/04/2020"], beside={"period_end": "12/31/2019"}) == [
        date(2020, 3, 4)
    ]


def test_one_stray_cell_does_not_overrule_the_setting_for_a_file(tmp_path):
    cells = column(tmp_path, "sales", ["1.234", "12.5"], {"cash": "0,5"}, decimal_mark="comma")
    assert cells == [1234, "unreadable"]


def test_dates_are_read_as_people_write_them(tmp_path):
    cells = [
        *("2020-12-31", "2020/12/31", "20201231", "2020-12-31T23:00:00Z", "2020-12", "Dec 2020"),
        *("31/12/2020", "31.12.20", "31-12-2020 00:00", "31 Dec 2020", "31-dic-20", "31DEC2020"),
        *("December 31st, 2020", "31 de diciembre de 2020", "44196", "44196.5"),
    ]
    assert column(tmp_path, "period_end", cells) == [date(2020, 12, 31)] * len(cells)
    impossible = ["2020-02-30", "31/31/2020", "01-02-03", "2020", "soon"]
    assert column(tmp_path, "period_end", impossible) == ["unreadable"] * len(impossible)


def test_identifiers_stay_as_written(tmp_path):
    cells = ["007", '="008"', " 1e3\N{NO-BREAK SPACE}", "NA", "1.50"]
    assert column(tmp_path, "firm_id", cells) == ["007", "008", "1e3", "NA", "1.50"]


HEADER = "firm_id,fiscal_year,total_assets,total_liabilities"


def test_outside_statements_an_unreadable_cell_stops_the_build(tmp_path):
    loans = "firm_id,as_of,days_past_due\na,2020-12-31,0\na,2020-12-31,late"
    write_files(tmp_path, {"statements.csv": HEADER, "loans.csv": loans})
    with pytest.raises(UserError, match=r"loans\.csv, row 3, column 'days_past_due': 'late'"):
        read(tmp_path, "loans")


def test_macro_columns_become_rows(tmp_path):
    macro = "month;GDP growth;policy_rate\nFeb 2020;-3,5 %;NA"
    write_files(tmp_path, {"statements.csv": HEADER, "macro.csv": macro})
    rows = read(tmp_path, "macro").dropna(subset="value")
    assert rows[["month", "variable", "value"]].to_numpy().tolist() == [
        ["2020-02-29", "gdp_growth", -3.5]
    ]


def test_further_numeric_columns_are_kept_and_text_ones_are_not(tmp_path):
    write_files(
        tmp_path, {"statements.csv": f"{HEADER},Staff (FTE),Auditor\na,2020,1,1,12.5,Smith"}
    )
    assert read(tmp_path)["extras"].item() == [("staff_fte", 12.5)]


OWN_FILES = {
    "statements/2020.csv": "NIT;Año;Activo;Pasivo;Gastos;Folio\n01;2020;1.500;900;-30;7",
    "statements/2021.csv": "NIT;Año;Activo;Pasivo;Gastos;Folio\n01;2021;2;1;-1;8",
    "column_map.csv": """
        your_column,column,multiplier,format,file
        nit,firm_id,,,
        Ano,fiscal_year,,,
        Activo,total_assets,,comma,
        Pasivo,total_liabilities,,,
        Gastos,operating_costs,-1,,
        Folio,ignore,,,
        *,,1000,,2021.csv
    """.rstrip(),
}


def test_a_map_gives_names_units_signs_and_formats(tmp_path):
    write_files(tmp_path, OWN_FILES)
    rows = read(tmp_path)
    assert rows[[*HEADER.split(","), "operating_costs"]].to_numpy().tolist() == [
        ["01", 2020, 1500, 900, 30],
        ["01", 2021, 2000, 1000, 1000],
    ]
    assert rows["extras"].isna().all()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Ventas,sales,,,", "no file of statements has a column 'Ventas'"),
        ("*,,1000,,2012.csv", "no file of statements is named like '2012.csv'"),
        ("Folio,net_proft,,,", "'net_proft' is not a column of statements. Use: net_profit"),
        ("Activo,,,european,", "'european' is not a format"),
        ("Activo,,0,,", "a multiplier of 0"),
        ("nit,firm_id,10,,", "only amounts and rates"),
    ],
)
def test_a_faulty_row_of_the_map_is_named(tmp_path, row, message):
    write_files(tmp_path, OWN_FILES)
    with (tmp_path / "column_map.csv").open("a") as column_map:
        column_map.write(f"\n{row}")
    with pytest.raises(UserError, match=rf"column_map\.csv, row 9: {message}"):
        read(tmp_path)


@pytest.mark.parametrize(
    ("cells", "expected"), [("45%;0,3;12,5 %;1", [0.45, 0.3, 0.125, 1]), ("0.2", [0.2])]
)
def test_a_fraction_may_be_written_in_percent(tmp_path, cells, expected):
    rows = "".join(f"a;2024-12-31;0;{cell}\n" for cell in cells.split(";"))
    statements = "firm_id,fiscal_year,total_assets,total_liabilities\n"
    write_files(
        tmp_path,
        {"statements.csv": statements, "loans.csv": f"firm_id;as_of;days_past_due;lgd\n{rows}"},
    )
    assert read(tmp_path, "loans")["lgd"].tolist() == expected
