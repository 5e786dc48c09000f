"""Finding and reading the CVM's downloads. test_cvm_source.py tests their meaning."""

import duckdb
import pytest

from cvm_files import SOUND, Filing, dfp_members, write_zip
from firmstress.intake import cvm, describe_files, find_files
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

ZIP = "dfp_cia_aberta_2020.zip"
INCOME = "dfp_cia_aberta_DRE_con_2020.csv"


@pytest.fixture
def members():
    return dfp_members([Filing("000001")])


def listed(session, folder, **given):
    settings = Settings.from_vars({"source": "cvm", "data": str(folder), **given})
    origins = find_files(session, folder, settings)
    return session.from_arrow(describe_files(session, origins, settings))


def lines_in(folder, **given):
    with duckdb.connect() as session:
        return cvm.read_lines(session, listed(session, folder, **given)).df()


def refusal(folder, **given):
    with pytest.raises(UserError) as refused:
        lines_in(folder, **given)
    return str(refused.value)


def test_downloads_are_found_anywhere_with_the_users_inputs_beside_them(tmp_path, members):
    write_zip(tmp_path / "a" / "b" / "any name.ZIP", members)
    write_zip(tmp_path / "itr_cia_aberta_2020.zip", {"itr_cia_aberta_DRE_con_2020.csv": ""})
    (tmp_path / "a" / "b" / "macro.csv").write_text("year,gdp_growth\n2020,1\n")
    (tmp_path / "scenarios.csv").write_text("scenario,horizon,gdp_growth\nbaseline,1,1\n")
    (tmp_path / "statements.csv").write_text("firm_id\n")
    (tmp_path / "cad_cia_aberta.csv").write_text("CD_CVM;SETOR_ATIV\n")
    with duckdb.connect() as session:
        found = listed(session, tmp_path).select("source_file, input_name").fetchall()
    assert sorted(found) == [
        ("a/b/any name.ZIP", "cvm_statements"),
        ("a/b/macro.csv", "macro"),
        ("cad_cia_aberta.csv", "cvm_register"),
        ("itr_cia_aberta_2020.zip", "unrecognised"),
        ("scenarios.csv", "scenarios"),
        ("statements.csv", "unrecognised"),
    ]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-8-sig"])
def test_each_line_is_read_as_written_with_its_place(tmp_path, members, encoding):
    write_zip(tmp_path / ZIP, members, encoding)
    lines = lines_in(tmp_path).set_index("cd_conta")
    assert sorted(lines.index) == sorted(SOUND)
    assert lines.loc["6.01.01.04", "ds_conta"] == '"Impairment de ativos'
    place = ["cd_cvm", "ordem_exerc", "source_file", "source_row"]
    assert lines.loc["3.01", place].tolist() == ["000001", "ÚLTIMO", f"{ZIP} [{INCOME}]", 2]


def test_a_quoted_cell_may_hold_a_semicolon(tmp_path):
    write_zip(tmp_path / ZIP, dfp_members([Filing("1", {"3.05": ('"Antes; depois"', 110)})]))
    assert "Antes; depois" in set(lines_in(tmp_path)["ds_conta"])


def test_a_copy_of_a_zip_is_read_once(tmp_path, members):
    original = write_zip(tmp_path / ZIP, members)
    (tmp_path / "dfp_cia_aberta_2020 (1).zip").write_bytes(original.read_bytes())
    assert len(lines_in(tmp_path)) == len(SOUND)


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: whole[: len(whole) // 2],
        lambda whole: b"",
        lambda whole: b"<html>Not found</html>",
        lambda whole: whole[:200] + bytes(40) + whole[240:],
    ],
    ids=["truncated", "empty", "error page", "overwritten"],
)
def test_a_damaged_zip_is_named(tmp_path, members, damage):
    path = write_zip(tmp_path / ZIP, members)
    path.write_bytes(damage(path.read_bytes()))
    message = refusal(tmp_path)
    assert f"{ZIP} is not a whole zip file" in message and "Download it again" in message


def test_a_missing_form_is_named(tmp_path, members):
    del members[INCOME]
    write_zip(tmp_path / ZIP, members)
    assert f"{ZIP} lacks {INCOME}" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text.replace("VL_CONTA", "VALOR"), "has no column VL_CONTA"),
        (lambda text: text.replace(";", ","), "is in an unknown layout"),
        (lambda text: "", "is in an unknown layout"),
        (lambda text: text[:-40], "(row 13) without the 13 cells"),
    ],
)
def test_a_form_that_cannot_be_read_is_named(tmp_path, members, change, cause):
    write_zip(tmp_path / ZIP, members | {INCOME: change(members[INCOME])})
    message = refusal(tmp_path)
    assert message.startswith(f"{INCOME} in {tmp_path / ZIP}")
    assert cause in message and "Download it again" in message


def test_a_dfp_zip_of_other_files_is_refused(tmp_path):
    write_zip(tmp_path / ZIP, {"balancos.csv": "a;b"})
    assert f"{ZIP} is in an unknown layout" in refusal(tmp_path)


def test_a_register_without_sectors_is_refused(tmp_path, members):
    write_zip(tmp_path / ZIP, members)
    (tmp_path / "cad_cia_aberta.csv").write_text("CD_CVM;SETOR\n")
    assert "has no column SETOR_ATIV" in refusal(tmp_path)


def test_unpacked_files_are_not_enough(tmp_path, members):
    (tmp_path / INCOME).write_text(members[INCOME], encoding="latin-1")
    message = refusal(tmp_path)
    assert cvm.DFP_ADDRESS in message and "without unpacking" in message


def test_a_form_above_the_size_limit_is_not_unpacked(tmp_path, members):
    write_zip(tmp_path / ZIP, members)
    assert "Raise the 'max_file_mb' setting" in refusal(tmp_path, max_file_mb=1e-4)
