"""What the `sec` source makes of damaged, altered and unknown files."""

import duckdb
import pyarrow as pa
import pytest

from cvm_files import write_zip
from firmstress.intake import Log, Reader, find_files
from firmstress.intake.sec import read_reports
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from reading import Checked
from sec_files import Filing, Line, members

SOUND = members([Filing(1), Filing(2)])


def assets(folder):
    settings = Settings(source="sec", data=str(folder))
    with duckdb.connect() as session:
        files = find_files(session, folder, settings)
        rows = [each._asdict() | {"copy_of": None} for each in files]
        own_tags = Reader(session, files, settings, Log()).rows("sec_tags")
        reports = read_reports(session, session.from_arrow(pa.Table.from_pylist(rows)), own_tags)
        return [value for (value,) in reports.select("total_assets").fetchall()]


def changed(name, old, new):
    assert old in SOUND[name]
    return SOUND | {name: SOUND[name].replace(old, new)}


def without(name):
    return {each: text for each, text in SOUND.items() if each != name}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (without("num.txt"), "2021q1.zip lacks num.txt"),
        (without("sub.txt"), "2021q1.zip lacks sub.txt"),
        ({"num.tsv": "", "sub.tsv": ""}, "2021q1.zip is in an unknown layout"),
        (changed("num.txt", "\t", ","), r"num.txt in \S+2021q1.zip is in an unknown layout"),
        (changed("num.txt", "ddate", "day"), "2021q1.zip is in an unknown layout.* column ddate"),
        (changed("num.txt", "segments", "dimh"), "2021q1.zip .* further column dimh"),
        (SOUND | {"num.txt": SOUND["num.txt"][:-20]}, r"num.txt in \S+2021q1.zip is cut short"),
        (SOUND | {"sub.txt": SOUND["sub.txt"][:-40]}, r"sub.txt in \S+ is cut short.*row 3"),
        (SOUND | {"q2/num.txt": SOUND["num.txt"]}, "2021q1.zip holds num.txt more than once"),
    ],
)
def test_a_faulty_zip_is_refused_by_name(tmp_path, files, message):
    write_zip(tmp_path / "2021q1.zip", files)
    with pytest.raises(UserError, match=message):
        assets(tmp_path)


@pytest.mark.parametrize("damage", [lambda b: b[:-50], lambda b: b[:400] + bytes(60) + b[460:]])
def test_a_zip_that_is_cut_short_or_damaged_is_refused_by_name(tmp_path, damage):
    path = tmp_path / "2021q1.zip"
    write_zip(path, SOUND)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(UserError, match=r"2021q1.zip is not a whole zip file.*Download it again"):
        assets(tmp_path)


def test_a_folder_without_quarters_says_where_they_are(tmp_path):
    with pytest.raises(UserError, match=r"2024q1.zip.*sec.gov"):
        assets(tmp_path)


def test_stray_text_and_repacking_change_nothing(tmp_path):
    noted = changed("num.txt", "\t1000.0000\t\n", '\t1000.0000\tA "note\twith\ré\nbreaks\n')
    noted["sub.txt"] = noted["sub.txt"].replace('FIRM "1', '"FIRM\t1"')
    files = {f"2021q1/{name.upper()}": text.replace("\n", "\r\n") for name, text in noted.items()}
    write_zip(tmp_path / "renamed.zip", files)
    # The SEC's first quarter has headers and no rows.
    write_zip(tmp_path / "2009q1.zip", members([]))
    assert assets(tmp_path) == [1000, 1000]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("sale,Turnover,1", "sec_tags.csv, row 2: 'sale' is not an account. Did you mean sales"),
        ("sales,Net sales,1", "row 2: 'Net sales' is not a tag"),
        ("sales,Turnover,1\ncash,Turnover,1", "row 3: the tag Turnover is listed twice"),
    ],
)
def test_a_faulty_row_of_the_users_tags_is_refused(tmp_path, rows, message):
    write_zip(tmp_path / "2021q1.zip", SOUND)
    (tmp_path / "sec_tags.csv").write_text(f"account,tag,rank\n{rows}\n")
    with pytest.raises(UserError, match=message):
        assets(tmp_path)


def test_without_the_layouts_only_the_best_tags_count(tmp_path):
    notes = {"DebtCurrent": Line(120), "LongTermDebt": Line(400)}
    files = members([Filing(1, notes), Filing(2, notes | {"LongTermDebtNoncurrent": None})])
    del files["pre.txt"]
    write_zip(tmp_path / "2021q1.zip", files)
    checked = Checked(tmp_path, source="sec")
    assert "pre.txt is missing from 2021q1.zip" in checked.warnings
    debts = "select short_term_debt, long_term_debt from stg_accounts order by firm_id"
    assert checked(debts) == [(120, 300), (120, 280)]
