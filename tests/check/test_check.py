"""`firmstress check`, as a user runs it."""

import csv
import re
import subprocess
import sys

import pytest

from firmstress.check.suites import MODELS
from firmstress.cli import main
from firmstress.intake.layouts import DENOMINATIONS, FILES
from firmstress.scenario.regressions import MIN_YEARS
from firmstress.stress.donors import FEWEST_DONORS
from firmstress.warehouse.project import project_dir
from manual import PAGES, blocks
from reading import Checked
from running import write_files

HEADER = "firm_id,fiscal_year,total_assets,total_liabilities"
INCOME = "sales,operating_profit,financial_costs,net_profit,cash,long_term_debt"
SOUND = {
    "statements.csv": f"{HEADER},{INCOME}\na,2023,90,50,80,9,2,5,4,30\na,2024,95,50,85,9,2,5,4,30"
}


@pytest.fixture
def check(tmp_path, capsys):
    def run(*words):
        status = main(["check", "--data", str(tmp_path), *words])
        printed = capsys.readouterr()
        return status, " ".join((printed.out + printed.err).split())

    return run


def test_it_says_what_it_read_and_what_would_add_most(tmp_path, check):
    write_files(tmp_path, SOUND)
    status, text = check("--vars", "{currency: EUR, amount_multiple: 1000}")
    assert status == 0 and [path.name for path in tmp_path.iterdir()] == ["statements.csv"]
    assert (
        "1 firm(s), fiscal 2023 to 2024, with total assets of 95.00 thousands EUR in 2024" in text
    )
    assert re.search(
        "would give: .*Debt at risk .* reference PD It would add most.*A stress test: scenarios",
        text,
    )
    write_files(tmp_path, {"scenarios.csv": "scenario,horizon,sales_shock\ns,1,-15"})
    assert "A stress test, which covers 1 of 1 firms" in check()[1]


def test_it_starts_neither_dbt_nor_great_expectations(tmp_path):
    write_files(tmp_path, SOUND)
    script = (
        "import sys; from firmstress.cli import main; main(['check', '--data', sys.argv[1]]);"
        "sys.exit(bool({'dbt', 'great_expectations', 'sklearn', 'scipy'} & set(sys.modules)))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True).returncode
        == 0
    )


def test_all_problems_come_at_once(tmp_path, check):
    files = {
        "statements.csv": "firm_id,sales\na,1.234",
        "loans.csv": "firm_id,as_of,days_past_due\na,soon,0\nb,2024-12-31,late\nc,2024-12-31,very",
        "firm_events.csv": "firm_id,event_date,event\na,2024-01-31,bankrupt",
        "scenarios.csv": "scenario,horizon,sale_shock\ns,2025,-5",
        "lenders.xlsx": "no workbook",
    }
    write_files(tmp_path, files)
    status, text = check()
    assert status == 1 and "for 10 problem(s)" in text
    for said in (
        *("no column 'fiscal_year'", "no column 'total_assets'", "no column 'total_liabilities'"),
        *("'1.234' can be read in two ways", "'soon' is not a date", "and 1 more of that column"),
        *("event_is_known", "Did you mean sales_shock?", "horizon_counts", "xlsx cannot be read"),
    ):
        assert said in text


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("waivers", "expectation,comment\nfilings.unit_jmp,x", "Did you mean 'filings.unit_jump'"),
        ("indicators", "indicator,numerator,direction\nx,nothing,1", "no numeric column"),
        ("rating_scale", "grade,max_pd\nA,5\nB,50", "rating_scale"),
        ("coefficients", "equation,term,estimate\nsale,x,1", "'sale' is no equation"),
        ("scenarios", "scenario,horizon,sales_shock\nobserved,1,-5", "'observed' is taken"),
        ("macro", "year,gdp_growth" + "".join(f"\n{y},0.02" for y in range(2019, 2025)), "as 3"),
    ],
)
def test_it_refuses_what_a_build_would_refuse_later(tmp_path, name, text, said):
    assert said in Checked(tmp_path, SOUND | {f"{name}.csv": text}).problems


@pytest.mark.parametrize(
    "header",
    [
        "Company,Year,Assets,Liabilities,Revenue",
        "NIT,Año,Activo total,Pasivo total,Ventas",
        "CNPJ,Ano,Ativo Total,Passivo exigível,Receita líquida",
        "SIREN,Exercice,Total de l'actif,Total des dettes,Chiffre d'affaires",
        "Firma,Geschäftsjahr,Bilanzsumme,Fremdkapital,Umsatzerlöse (TEUR)",
        "gvkey,fyear,at,lt,sale",
        "firm_id,fiscal_year,total_asets,total_liabilities,sales",
    ],
)
def test_a_map_is_proposed_and_is_applied_only_when_written(tmp_path, check, header):
    write_files(tmp_path, {"statements.csv": f"{header}\na,2024,,,\nb,2023,90,50,70"})
    status, text = check()
    assert status == 1 and ",total_assets,statements" in text
    assert not (tmp_path / "column_map.csv").exists()
    assert check("--write-map")[0] == 0
    found = Checked(tmp_path)(
        "select firm_id, fiscal_year, total_assets, total_liabilities, sales from stg_accounts"
    )
    assert found == [("b", 2023, 90, 50, 70)]


def test_the_readmes_map_is_the_one_that_is_proposed(tmp_path):
    shown = [row.split(",") for row in blocks("csv", PAGES[:1])[0].splitlines()[1:]]
    write_files(tmp_path, {"statements.csv": ",".join(theirs for theirs, _ in shown)})
    assert [list(each[:2]) for each in Checked(tmp_path).found.proposals] == shown


def test_a_map_is_proposed_for_accounts_down_the_rows_and_never_overwritten(tmp_path, check):
    own = "your_column,column\nEmpresa,firm_id\n"
    text = "Empresa,Cuenta,2023,2024\na,Activo total,9,10\na,Pasivo total,5,6"
    write_files(tmp_path, {"statements.csv": text, "column_map.csv": own})
    status, printed = check("--write-map")
    assert status == 1 and "is not overwritten" in printed and "Pasivo total,total_liab" in printed
    assert (tmp_path / "column_map.csv").read_text() == own


def test_each_of_our_columns_is_proposed_once_and_no_debt_twice(tmp_path):
    header = "Company,Ticker,Year,Revenue,Turnover,Current debt,Total debt"
    found = Checked(tmp_path, {"statements.csv": header}).found.proposals
    assert {each.your_column: each.column for each in found} == {
        **{"Company": "name", "Ticker": "firm_id", "Year": "fiscal_year", "Revenue": "sales"},
        "Current debt": "short_term_debt",
    }


def test_the_seed_names_only_our_columns():
    ours = {name for layout in FILES.values() for name in (*layout.columns, *DENOMINATIONS)}
    with (project_dir() / "seeds" / "column_names.csv").open(encoding="utf-8") as seed:
        rows = list(csv.DictReader(seed))
    assert {row["column"] for row in rows} <= ours
    assert all(None not in (*row, *row.values()) for row in rows)


@pytest.mark.parametrize("layer", MODELS)
def test_each_suite_is_judged_on_the_model_that_a_build_checks(layer):
    text = (project_dir() / f"models/quality/intermediate/{layer}_checks.py").read_text()
    assert dict(re.findall(r'"(\w+)": dbt\.ref\("(\w+)"\)', text)) == MODELS[layer]


@pytest.mark.parametrize(
    ("years", "firms", "is_promised"),
    [
        (MIN_YEARS + 1, FEWEST_DONORS // MIN_YEARS, True),
        (MIN_YEARS + 1, FEWEST_DONORS // MIN_YEARS - 1, False),
        (MIN_YEARS, FEWEST_DONORS, False),
    ],
)
def test_own_slopes_on_gdp_are_promised_on_what_the_draws_need(tmp_path, years, firms, is_promised):
    header, row = SOUND["statements.csv"].splitlines()[:2]
    accounts, span = row.split(",", 2)[2], range(2025 - years, 2025)
    rows = (f"f{firm},{year},{accounts}" for firm in range(firms) for year in span)
    files = {
        "statements.csv": "\n".join([header, *rows]),
        "macro.csv": "\n".join(["year,gdp_growth", *(f"{year},2" for year in range(2010, 2025))]),
        "scenarios.csv": "scenario,horizon,gdp_growth\ns,1,-3",
    }
    given = [name for name, lacks in Checked(tmp_path, files).found.results if not lacks]
    assert "Scenarios for GDP" + ", with reference sensitivities" * (not is_promised) in given
