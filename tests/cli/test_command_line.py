import duckdb
import pytest

from firmstress.cli import main
from firmstress.cli.build import _plain

NO_DAY = "there is no such day or time. Set it to be a date such as 2024-12-31."


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--vars", "{tax_rat: 0.3}"], "Unknown setting 'tax_rat'. Did you mean 'tax_rate'?"),
        (["--vars", "{tax_rat: null}"], "Unknown setting 'tax_rat'."),
        (["--vars", "{tax_rate: 35}"], "'tax_rate' cannot be 35. Set it to be less than 1."),
        (["--vars", "{tax_rate: .nan}"], "'tax_rate' cannot be nan."),
        (["--vars", "{seed: yes}"], "'seed' cannot be True. Set it to be a number."),
        (["--vars", "{net_cash_measures: cash}"], "Set it to be a list in square brackets."),
        (["--vars", "{default_definition: dpd}"], "'non_performing' or 'insolvency'"),
        (["--vars", "{labels_from_year: 2020, labels_to_year: 2010}"], "is after 'labels_to_year'"),
        (["--vars", "tax_rate=0.3"], "a space after each colon"),
        (["--source", "us-listed"], "'source' cannot be 'us-listed'"),
        (["--source", "files"], "Give it with --data"),
        (["--source", "demo", "--data", "."], "source 'demo' reads no files"),
        (["--data", "nowhere"], "nowhere does not exist"),
        (["--data", "."], "has no statements file. Add statements.csv"),
        (["--source", "us_listed", "--data", "."], "no file named american_bankruptcy.csv"),
        (["--source", "supersociedades", "--data", "."], "Add the balance sheets (form 210030)"),
        (["--source", "cvm", "--data", "."], "has no DFP zip, such as dfp_cia_aberta_2023.zip"),
        (["--source", "models"], "Run this in that project's folder"),
        (["--vars", "{as_of: 2020}"], "Set it to be a date such as 2024-12-31."),
        (["--vars", "{encoding: klingon}"], "Set it to be a code page such as cp1252."),
        (["--vars", "{as_of: '0'}"], "'as_of' cannot be '0'. Set it to be a date such as"),
        (["--vars", "{as_of: 2023-02-30}"], f"Setting 'as_of' cannot be 2023-02-30: {NO_DAY}"),
        (["--vars", "{as_of: 2023-02-01 25:00:00}"], NO_DAY),
        (["--vars", "{as_of: '2023-02-30'}"], "'as_of' cannot be '2023-02-30'. Set it to be a"),
        (["--vars", "{seed: 1, pd_models: [2023-13-01]}"], "'pd_models' cannot be 2023-13-01"),
        (["--vars", "{seed: 0x_}"], "'seed' cannot be 0x_: it is no valid int."),
        (["--vars", "{workbook: !!bool maybe}"], "'workbook' cannot be maybe"),
        (["--vars", "2023-02-30"], "a space after each colon"),
        (["--vars", "{2023: 1}"], "Unknown setting '2023'."),
        *(
            (["--vars", f"{{encoding: {name}}}"], f"'encoding' cannot be '{name}'. Set it to be a")
            for name in ("hex", "base64", "zlib", "rot13", "idna", "punycode", "undefined")
        ),
        (["--", "--vars", "{seed: 2}"], "Put it before the --."),
    ],
)
def test_a_bad_request_ends_in_one_line_and_writes_nothing(
    words, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    assert main(["build", *words]) == 1
    printed = capsys.readouterr()
    assert message in printed.err
    assert len((printed.out + printed.err).splitlines()) == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("written", "message"),
    [
        (b"vars: {firmstress: {as_of: 2023-02-30}}", f"'as_of' cannot be 2023-02-30: {NO_DAY}"),
        (b"vars: {as_of: 2023-02-30, firmstress: {}}", f"'as_of' cannot be 2023-02-30: {NO_DAY}"),
        (b"vars: {firmstress: {encoding: hex}}", "'encoding' cannot be 'hex'."),
        (b"vars: {2023: 1, firmstress: {seed: -1}}", "'seed' cannot be -1."),
        (b"vars: {firmstress: seed=1}", "'firmstress' cannot be 'seed=1'."),
        (b"vars: 3", "'vars' cannot be 3."),
        (rb'vars: {firmstress: {data: "C:\Users"}}', "is not valid YAML"),
        (b"vars: {firmstress: {currency: \xa3}}", "Save it again as UTF-8."),
    ],
)
def test_a_fault_in_a_projects_vars_ends_in_one_line(
    written, message, tmp_path, monkeypatch, capsys
):
    (tmp_path / "dbt_project.yml").write_bytes(written)
    monkeypatch.chdir(tmp_path)
    assert main(["check"]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32"])
def test_an_encoding_that_the_file_is_not_in_is_named(encoding, tmp_path, capsys):
    (tmp_path / "statements.csv").write_bytes(b"firm_id,period_end\nPe\xf1a,2020-12-31\n")
    assert main(["check", "--data", str(tmp_path), "--vars", f"{{encoding: {encoding}}}"]) == 1
    assert f"is not valid {encoding}. Save it again" in " ".join(capsys.readouterr().out.split())


def test_a_model_that_runs_out_of_memory_is_named_with_the_remedy(tmp_path):
    with (
        duckdb.connect(config={"memory_limit": "10MB"}) as session,
        pytest.raises(duckdb.OutOfMemoryException) as failure,
    ):
        session.execute("select list(range) from range(50000000)").fetchall()
    message = _plain(f"firm_pds: Runtime Error in model firm_pds\n{failure.value}", tmp_path)
    assert message.startswith("firm_pds needs more memory") and "'duckdb_memory_gb'" in message
