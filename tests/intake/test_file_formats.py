import re
import shutil
import zipfile
from datetime import date
from pathlib import Path

import duckdb
import openpyxl
import pandas as pd
import pytest

from firmstress.intake import describe_files, find_files
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from reading import Checked, read
from running import write_files
from saving import save

HEADER = "firm_id,period_end,total_assets,total_liabilities\n"
STATEMENTS = pd.DataFrame(
    {
        "firm_id": ["007", 'Peña, O\'Hara "€"; drop table x'],
        "period_end": [date(2020, 12, 31), date(2021, 6, 30)],
        "total_assets": [1234.5, 2e9],
        "total_liabilities": [60, None],
    }
)


def assert_reads_as_clean(folder, rows=(2, 3), **settings):
    result = read(folder, **settings)
    pd.testing.assert_frame_equal(result[STATEMENTS.columns], STATEMENTS)
    assert result["source_row"].tolist() == list(rows)
    assert result["unreadable"].isna().all()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("statements.csv", {}),
        ("Statements.CSV", {"sep": ";", "decimal": ",", "lineterminator": "\r\n"}),
        ("statements.tsv", {"sep": "\t", "lineterminator": "\r"}),
    ],
)
def test_text_files_read_alike_in_any_encoding_and_dialect(tmp_path, encoding, name, options):
    STATEMENTS.to_csv(tmp_path / name, index=False, encoding=encoding, **options)
    assert_reads_as_clean(tmp_path)


def test_parquet_reads_alike(tmp_path):
    STATEMENTS.to_parquet(tmp_path / "statements.parquet")
    assert_reads_as_clean(tmp_path, rows=(1, 2))


def test_a_blank_row_of_parquet_is_left_out(tmp_path):
    STATEMENTS.reindex([0, 2, 1]).to_parquet(tmp_path / "statements.parquet", index=False)
    assert_reads_as_clean(tmp_path, rows=(1, 3))


def test_an_unreadable_cell_of_parquet_is_found(tmp_path):
    STATEMENTS.assign(sales=["12", "twelve"]).to_parquet(tmp_path / "statements.parquet")
    problems = read(tmp_path)["unreadable"]
    assert problems.notna().tolist() == [False, True] and "'twelve'" in problems[1]


def test_titles_blank_lines_and_repeated_headers_leave_row_numbers_true(tmp_path):
    header = '" FIRM ID ";"Périod\nEnd";TotalAssets;total liabilities'
    _, first, second = STATEMENTS.to_csv(index=False, sep=";").splitlines()
    lines = ["sep=;", "Filings, in euros", "", header, "", first, ";;;", "  ", header, second, ""]
    (tmp_path / "statements.csv").write_text("\n".join(lines) + "\r\n", encoding="utf-8")
    assert_reads_as_clean(tmp_path, rows=(6, 10))


def test_a_blank_line_inside_a_quoted_cell_is_kept(tmp_path):
    write_files(tmp_path, {"statements.csv": HEADER + '"a\n\nb",2020-12-31,1,1\nc,2020-12-31,1,1'})
    assert read(tmp_path)[["firm_id", "source_row"]].to_numpy().tolist() == [
        ["a\n\nb", 2],
        ["c", 3],
    ]


def test_a_workbook_may_have_notes_a_title_and_numbers_typed_as_text(tmp_path):
    rows = [
        [],
        [None, "Filings"],
        [None, "Firm id", "Period\nend", "Total assets", "Total liabilities"],
        [None, "007", date(2020, 12, 31), "1.234,5", 60],
        [],
        [None, STATEMENTS["firm_id"][1], 44377, 2e9, "n/a"],
    ]
    save(tmp_path / "statements.xlsx", Notes=[["Read me"]], Data=rows)
    assert_reads_as_clean(tmp_path, rows=(4, 6))


def test_every_sheet_of_data_is_read_unless_one_has_the_inputs_name(tmp_path):
    def sheet(year):
        return [
            ["firm_id", "fiscal_year", "total_assets", "total_liabilities"],
            [12, year, 1.234, 1],
        ]

    save(tmp_path / "statements.xlsx", a=sheet(2020), b=sheet(2021))
    assert read(tmp_path)[["firm_id", "total_assets", "source_file"]].to_numpy().tolist() == [
        ["12", 1.234, "statements.xlsx [a]"],
        ["12", 1.234, "statements.xlsx [b]"],
    ]
    save(tmp_path / "statements.xlsx", a=sheet(2020), Statements=sheet(2021))
    assert read(tmp_path)["fiscal_year"].tolist() == [2021]
    save(tmp_path / "statements.xlsx", a=sheet(2020), b=[row[1:] for row in sheet(2021)])
    with pytest.raises(UserError, match=r"\[b\] has no column 'firm_id'"):
        read(tmp_path)


def test_an_identifier_stored_as_a_number_matches_its_text(tmp_path):
    STATEMENTS.assign(firm_id=[12.0, 900123456.0]).to_parquet(tmp_path / "statements.parquet")
    assert read(tmp_path)["firm_id"].tolist() == ["12", "900123456"]


def test_a_folder_is_read_whole_whatever_its_name(tmp_path):
    data = tmp_path / "it's [new]" / "fiscal_year=1"
    write_files(
        data, {"statements/a's*.csv": HEADER + "a,2020-12-31,1,1", "statements/~$x.xlsx": ""}
    )
    (data / "statements" / "old").mkdir()
    STATEMENTS.iloc[:1].to_parquet(data / "statements" / "old" / "b.parquet")
    rows = read(data / "statements" / "..")
    assert rows["source_file"].tolist() == ["statements/a's*.csv", "statements/old/b.parquet"]
    assert rows["fiscal_year"].isna().all()


def test_copies_and_stray_files_are_listed(tmp_path):
    write_files(
        tmp_path, dict.fromkeys(["statements/a (1).csv", "statements/a.csv", "loan.csv"], HEADER)
    )
    with duckdb.connect() as session:
        files = describe_files(session, find_files(session, tmp_path, Settings()), Settings())
    listed = files.to_pandas().set_index("source_file")
    assert listed["copy_of"].dropna().to_dict() == {"statements/a (1).csv": "statements/a.csv"}
    assert listed.loc["loan.csv", "input_name"] == "unrecognised"


def test_an_absent_input_is_empty_with_its_columns(tmp_path):
    write_files(tmp_path, {"statements.csv": HEADER})
    loans = read(tmp_path, "loans")
    assert loans.empty and "days_past_due" in loans


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("firm_id,period_end,total_asset,total_liabilities\n", "'total_assets'.*If 'total_asset'"),
        ("firm_id,period_end,total_assets\n", "no column 'total_liabilities'.*column_map.csv"),
        ("firm_id,total_assets,total_liabilities\n", "no column 'fiscal_year' or 'period_end'"),
        (HEADER.replace("\n", ",Total Assets\n"), "two columns for 'total_assets'"),
        (HEADER + "\na,2020-12-31,1,000,1\n", "row 3, has more cells"),
        (HEADER + "a,2020-12-31,1\n", "row 2, has fewer cells"),
        (HEADER + '"a"b,2020-12-31,1,1\n', "row 2, has a stray quote"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, message):
    write_files(tmp_path, {"statements.csv": content})
    with pytest.raises(UserError, match=rf"statements\.csv.*{message}"):
        read(tmp_path)


def test_another_code_page_can_be_named_and_a_damaged_file_is_never_guessed(tmp_path):
    path = tmp_path / "statements.csv"
    path.write_bytes((HEADER + "Завод,2020-12-31,1,1").encode("cp1251"))
    assert read(tmp_path, encoding="cp1251")["firm_id"].item() == "Завод"
    path.write_bytes((HEADER + "Peña").encode() + b"\xf1,2020-12-31,1,1")
    with pytest.raises(UserError, match=r"partly valid UTF-8.*'encoding'"):
        read(tmp_path)


@pytest.mark.parametrize(
    "suffix", ["xlsx", "parquet", "xls", "ods", "dta", "sas7bdat", "zip", "gz"]
)
def test_a_file_that_is_not_what_its_name_says_is_refused(tmp_path, suffix):
    write_files(tmp_path, {f"statements.{suffix}": HEADER})
    with pytest.raises(UserError, match=rf"statements\.{suffix}.*Save it"):
        read(tmp_path)


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    write_files(tmp_path, {"statements.csv": HEADER * 100})
    with pytest.raises(UserError, match="max_file_mb"):
        read(tmp_path, max_file_mb=0.001)


def test_a_workbook_that_expands_past_the_limit_is_refused(tmp_path):
    STATEMENTS.to_excel(tmp_path / "statements.xlsx", index=False)
    with zipfile.ZipFile(tmp_path / "statements.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 3_000_000)
    with pytest.raises(UserError, match=r"expands to 3 MB.*max_workbook_mb"):
        read(tmp_path, max_workbook_mb=2)


def test_a_far_off_cell_is_refused_even_when_the_sheet_claims_to_be_small(tmp_path):
    STATEMENTS.to_excel(tmp_path / "small.xlsx", index=False)
    far = b'<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>'
    with (
        zipfile.ZipFile(tmp_path / "small.xlsx") as small,
        zipfile.ZipFile(tmp_path / "statements.xlsx", "w") as sparse,
    ):
        for name in small.namelist():
            sparse.writestr(name, re.sub(b"</sheetData>", far, small.read(name)))
    with pytest.raises(UserError, match="stray cells"):
        read(tmp_path)


@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsm", "csv.gz", "zip", "dta"])
def test_other_formats_read_alike(tmp_path, suffix):
    rows = STATEMENTS.astype({"period_end": str}).astype(object).where(STATEMENTS.notna(), None)
    path = tmp_path / f"statements.{suffix.replace('xlsm', 'xlsx')}"
    save(path, [list(rows.columns), *rows.to_numpy().tolist()])
    path.rename(tmp_path / f"statements.{suffix}")
    assert_reads_as_clean(tmp_path, rows=(1, 2) if suffix == "dta" else (2, 3))


def test_a_sas_data_set_is_read(tmp_path):
    shutil.copy(
        Path(__file__).parent / "files/synthetic.sas7bdat", tmp_path / "statements.sas7bdat"
    )
    write_files(tmp_path, {"column_map.csv": "your_column,format\nperiod_end,days_since_1960"})
    rows = read(tmp_path)
    assert rows[["firm_id", "period_end", "total_assets"]].to_numpy().tolist() == [
        ["007", date(2023, 12, 31), 1234.5],
        ["Peña", date(2024, 12, 31), 2e9],
    ]
    assert rows["total_liabilities"].isna().tolist() == [False, True]


@pytest.mark.parametrize("version", [114, 118])
def test_stata_keeps_its_labels_dates_and_single_precision(tmp_path, version):
    frame = pd.DataFrame(
        {
            "firm_id": [7, 8],
            "period_end": pd.to_datetime(["2023-12-31", "2024-12-31"]),
            "sector": pd.Categorical(["Minería", "Retail"]),
            "total_assets": pd.array([0.1, 5], dtype="float32"),
            "total_liabilities": [1, 2],
        }
    )
    path = tmp_path / "statements.dta"
    frame.to_stata(path, write_index=False, version=version, convert_dates={"period_end": "td"})
    row = read(tmp_path).loc[0, ["firm_id", "period_end", "sector", "total_assets"]]
    assert row.tolist() == ["7", date(2023, 12, 31), "Minería", 0.1]


def test_no_file_of_an_input_is_passed_over_in_silence(tmp_path):
    table = [HEADER.strip().split(","), ["a", "2020-12-31", 9, 5]]
    for name in ("statements/a.csv", "statements/a.dta", "loan.csv"):
        save(tmp_path / name, table)
    save(tmp_path / "statements/b.zip", b=table, notes=[["See the letter"]])
    found = Checked(tmp_path, dict.fromkeys(["statements/c.json", "statements/README.md"], "{}"))
    for said in ("a.dta is not read", "c.json is not read", "a folder loans/", "export/notes.csv"):
        assert said in found.warnings
    assert "README" not in found.warnings and not found.problems


@pytest.mark.parametrize(
    ("code_page", "names"),
    [
        ("cp1251", ["Завод Прогресс", "Северная торговля"]),
        ("cp1253", ["Ελληνικά Πετρέλαια", "Εμπορική Εταιρεία"]),
        ("cp932", ["東京電力ホールディングス", "株式会社さくら商事"]),
        ("cp1252", ["Peña", "Müller Söhne", "Conceição"]),
    ],
)
def test_a_code_page_is_detected_and_named(tmp_path, code_page, names):
    text = HEADER + "".join(f"{name},2020-12-31,{at + 7},5\n" for at, name in enumerate(names))
    (tmp_path / "statements.csv").write_bytes(text.encode(code_page))
    assert read(tmp_path)["firm_id"].tolist() == names
    assert f"Set 'encoding' to {code_page}" in Checked(tmp_path).warnings
    assert not Checked(tmp_path, encoding=code_page).warnings


@pytest.mark.parametrize("suffix", ["csv.gz", "zip"])
def test_an_archive_that_expands_past_the_limit_is_refused(tmp_path, suffix):
    save(tmp_path / f"statements.{suffix}", [["x" * 1000]] * 3000)
    with pytest.raises(UserError, match=r"expands to more than.*max_file_mb"):
        read(tmp_path, max_file_mb=2)


def test_an_ods_cell_that_repeats_past_the_limit_is_refused(tmp_path):
    save(tmp_path / "small.ods", [["x"]])
    with (
        zipfile.ZipFile(tmp_path / "small.ods") as small,
        zipfile.ZipFile(tmp_path / "statements.ods", "w") as vast,
    ):
        for name in small.namelist():
            content = small.read(name)
            for part, many in ((b"row", b"rows"), (b"cell", b"columns")):
                tag = b"<table:table-" + part
                content = content.replace(tag, tag + b' table:number-%s-repeated="16000"' % many)
            vast.writestr(name, content)
    with pytest.raises(UserError, match="max_workbook_mb"):
        read(tmp_path)


def test_a_wide_table_is_read_whole_up_to_a_limit(tmp_path):
    def write(width):
        header = HEADER.strip() + "".join(f",x{at}" for at in range(width))
        row = "a,2020-12-31,9,5" + "".join(f",{at}.5" for at in range(width))
        write_files(tmp_path, {"statements.csv": f"{header}\n{row}"})

    write(1200)
    assert read(tmp_path)["extras"].item() == [(f"x{at}", at + 0.5) for at in range(1200)]
    write(5000)
    with pytest.raises(UserError, match="5,004 columns, above the limit of 5,000"):
        read(tmp_path)


@pytest.mark.parametrize("row", [2, 200])
@pytest.mark.parametrize(("value", "shown_as"), [(5e9, "[h]:mm"), (-1e20, "yyyy-mm-dd")])
def test_a_cell_that_crashes_the_workbook_reader_is_explained(tmp_path, row, value, shown_as):
    workbook = openpyxl.Workbook()
    workbook.active.append(HEADER.strip().split(","))
    workbook.active.cell(row, 3, value).number_format = shown_as
    workbook.save(tmp_path / "statements.xlsx")
    with pytest.raises(UserError, match=r"statements\.xlsx.*a number too large"):
        read(tmp_path)


@pytest.mark.parametrize(
    ("sound", "damaged"),
    [
        (b"<table:table-row>", b'<table:table-row table:number-rows-repeated="x">'),
        (b"UTF-8", b"UTF-9"),
    ],
)
def test_a_workbook_that_cannot_be_measured_is_named(tmp_path, sound, damaged):
    save(path := tmp_path / "statements.ods", [HEADER.strip().split(",")])
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(sound, damaged))
    with pytest.raises(UserError, match=r"statements\.ods cannot be read: it is damaged"):
        read(tmp_path)


def test_the_hidden_files_of_windows_are_not_taken_for_inputs(tmp_path):
    names = ["2020.csv", "desktop.ini", "Thumbs.db"]
    write_files(tmp_path, {f"statements/{name}": HEADER for name in names})
    with duckdb.connect() as session:
        found = find_files(session, tmp_path, Settings())
    assert [each.source_file for each in found] == ["statements/2020.csv"]


def test_a_file_that_another_program_holds_is_not_called_damaged(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    write_files(tmp_path, {"statements.csv": HEADER})
    monkeypatch.setattr("firmstress.intake.text_files.encoding_of", refuse)
    with pytest.raises(UserError, match="Close it in other programs"):
        read(tmp_path)
