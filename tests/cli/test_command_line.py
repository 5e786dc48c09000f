import pytest

from firmstress.cli import main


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
