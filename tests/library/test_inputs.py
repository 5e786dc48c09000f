from datetime import date

import duckdb
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmstress.errors import UserError
from firmstress.inputs import describe_files, find_files, read_input

HEADER = "firm_id,period_end,total_assets,total_liabilities\n"
STATEMENTS = pd.DataFrame(
    {
        "firm_id": ["007", 'O\'Hara, "Sons"; drop table x'],
        "period_end": [date(2020, 12, 31), date(2021, 6, 30)],
        "total_assets": [100.5, 2e9],
        "total_liabilities": [60, None],
    }
)


def read(folder, name="statements"):
    with duckdb.connect() as session:
        files = session.from_arrow(describe_files(session, find_files("files", folder)))
        return read_input(session, files, name).to_arrow_table().to_pandas()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_every_format_gives_the_same_rows(tmp_path, suffix):
    writer = {"csv": "to_csv", "xlsx": "to_excel", "parquet": "to_parquet"}[suffix]
    getattr(STATEMENTS, writer)(tmp_path / f"statements.{suffix}", index=False)
    rows = read(tmp_path)
    pd.testing.assert_frame_equal(rows[STATEMENTS.columns], STATEMENTS)
    assert rows["sales"].isna().all()
    assert rows["source_row"].tolist() == ([1, 2] if suffix == "parquet" else [2, 3])


@pytest.mark.parametrize("writer", ["to_excel", "to_parquet"])
def test_an_identifier_stored_as_a_number_matches_its_text(tmp_path, writer):
    path = tmp_path / ("statements.xlsx" if writer == "to_excel" else "statements.parquet")
    getattr(STATEMENTS.assign(firm_id=[12.0, 900123456.0]), writer)(path, index=False)
    assert read(tmp_path)["firm_id"].tolist() == ["12", "900123456"]


def test_a_folder_of_files_is_read_whole_whatever_its_name(tmp_path):
    data = tmp_path / "it's [new]" / "fiscal_year=1"
    (data / "statements" / "old").mkdir(parents=True)
    (data / "statements" / "old" / "a's*.csv").write_text(HEADER + "a,2020-12-31,1,1\n")
    (data / "statements" / "b.CSV").write_text(
        "\ufeffTotal Liabilities, FIRM_ID ,Fiscal year,total_assets\n2,b,2021,3\n,,,\n"
    )
    (data / "statements" / "~$open.xlsx").write_text("lock")
    rows = read(data / "statements" / "..").set_index("firm_id")
    assert rows["total_liabilities"].to_dict() == {"a": 1, "b": 2}
    assert rows["source_file"].to_dict() == {
        "a": "statements/old/a's*.csv",
        "b": "statements/b.CSV",
    }
    assert rows["fiscal_year"].dropna().to_dict() == {"b": 2021}


def test_macro_columns_become_rows(tmp_path):
    (tmp_path / "statements.csv").write_text(HEADER)
    (tmp_path / "macro.csv").write_text("year,GDP growth,policy_rate\n2020,-3.5,NA\n")
    rows = read(tmp_path, "macro").set_index("variable")["value"]
    assert rows["gdp_growth"] == -3.5 and pd.isna(rows["policy_rate"])


def test_an_absent_input_is_empty_with_its_columns(tmp_path):
    (tmp_path / "statements.csv").write_text(HEADER)
    loans = read(tmp_path, "loans")
    assert loans.empty and "days_past_due" in loans


def test_an_unknown_column_is_listed_rather_than_lost_in_silence(tmp_path):
    (tmp_path / "statements.csv").write_text(HEADER.replace("\n", ",Sale\n"))
    with duckdb.connect() as session:
        files = describe_files(session, find_files("files", tmp_path))
    assert files["ignored_columns"].to_pylist() == [["Sale"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "nothing on its first line"),
        ("firm_id,period_end,total_asset,total_liabilities\n", "no column 'total_assets'.*Rename"),
        ("firm_id,total_assets,total_liabilities\n", "no column 'fiscal_year' or 'period_end'"),
        (HEADER.replace("\n", ",Total Assets\n"), "two columns named 'total_assets'"),
        (HEADER + 'a,2020-12-31,1,1\nb,2020-12-31,"1,5",1\n', "row 3, column 'total_assets'"),
        (HEADER + "a,2020-12-31,inf,1\n", "'inf' is not a number"),
        (HEADER + "a,2020-12-31,1e999,1\n", "'1e999' is not a number"),
        (HEADER + "a,01-02-03,1,1\n", "'01-02-03' is not a date"),
        (HEADER + "a,2020-02-30,1,1\n", "'2020-02-30' is not a date"),
        (HEADER.replace("period_end", "fiscal_year") + "a,2019.5,1,1\n", "not a whole number"),
        (HEADER + "a,2020-12-31,1,000,1\n", "cannot be read"),
        (HEADER + "a,2020-12-31,1\n", "cannot be read"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, message):
    (tmp_path / "statements.csv").write_text(content)
    with pytest.raises(UserError, match=rf"statements\.csv.*{message}"):
        read(tmp_path)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "xls"])
def test_a_file_that_is_not_what_its_name_says_is_refused(tmp_path, suffix):
    (tmp_path / f"statements.{suffix}").write_text(HEADER)
    with pytest.raises(UserError, match=rf"statements\.{suffix}.*[Ss]ave it"):
        read(tmp_path)


def test_a_workbook_with_several_sheets_must_name_the_one_to_read(tmp_path):
    def save(second_name):
        with pd.ExcelWriter(tmp_path / "statements.xlsx") as workbook:
            STATEMENTS.iloc[:1].to_excel(workbook, sheet_name="2020", index=False)
            STATEMENTS.to_excel(workbook, sheet_name=second_name, index=False)

    save("2021")
    with pytest.raises(UserError, match="several sheets"):
        read(tmp_path)
    save("Statements")
    assert len(read(tmp_path)) == 2


@settings(max_examples=15)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=10, max_size=50))
def test_any_finite_number_survives_a_csv_file_exactly(tmp_path_factory, numbers):
    folder = tmp_path_factory.mktemp("numbers")
    lines = "".join(f"a,2020-12-31,{number!r},1\n" for number in numbers)
    (folder / "statements.csv").write_text(HEADER + lines)
    assert read(folder)["total_assets"].tolist() == numbers
