"""Each failure strikes a folder that holds earlier results."""

import duckdb
import pytest

from firmstress.cli import main
from reading import Checked
from running import LIGHT, Build, dbt_build, firmstress_build, results_in

HEADER = "firm_id,fiscal_year,total_assets,total_liabilities,net_profit\n"


def assert_stopped(build: Build, demo: Build, *messages):
    everything = build.printed + build.errors
    assert build.status != 0
    assert "Traceback" not in everything
    for message in messages:
        assert message in everything
    kept = {k: v for k, v in results_in(build.out).items() if "unpublished" not in k}
    assert kept == results_in(demo.out)


def test_bare_dbt_names_a_misspelled_setting(demo, out):
    build = dbt_build(out, "tax_rat: 0.3")
    assert_stopped(build, demo, "Unknown setting 'tax_rat'. Did you mean 'tax_rate'?")
    assert len(build.table("firm_years")) == len(demo["firm_years"])


def test_an_ambiguous_column_is_named_once(demo, out):
    (out.parent / "statements.csv").write_text(HEADER + "a,2020,1.234,60,1\n")
    build = firmstress_build(out, "--data", ".")
    assert_stopped(build, demo, "statements.csv, column 'total_assets': '1.234'", "decimal_mark")
    assert "'1.234'" in (out / "logs" / "dbt.log").read_text(encoding="utf-8")
    assert len(build.errors.splitlines()) == 2


def test_the_staging_gate_names_every_critical_failure(demo, out):
    files = {
        "statements": "firm_id,fiscal_year,total_assets,total_liabilities,sector,financial_costs,"
        "operating_costs\na,2020,100,60,all,-1,-1\n"
        + "".join(f"{firm},2021,,60,x,1,1\n" for firm in "abc"),
        "firms": "firm_id,name\na,x\na,y\n",
        "sector_map": "your_sector,sector\nx,y\nX,z\n",
        "firm_events": "firm_id,event_date,event\na,2021-01-01,bankrupt\n"
        "a,,recovery\na,9999-12-31,recovery\n",
        "loans": "firm_id,as_of,days_past_due\na,2020-12-31,-1\na,,0\n",
        "macro": "year,quarter,gdp_growth\n2020,,1\n2020,,21000\n2020,Q5,1\n",
        "scenarios": "scenario,horizon,gdp_growth\ns,2025,1\ns,2025,21000\n,1,1\n",
    }
    for name, content in files.items():
        (out.parent / f"{name}.csv").write_text(content)
    build = firmstress_build(out, "--data", ".")
    assert_stopped(build, demo, "of 2021 (first: source_file statements.csv, source_row 3")
    assert "Failed." in build.report("unpublished/2021.html")
    assert not (out / "reports/quality/unpublished/2005.html").exists()
    assert str(out / "reports" / "quality" / "unpublished") in build.errors
    failed = {line.split(" failed")[0].split()[-1] for line in build.errors.splitlines()[:-1]}
    assert failed == {each.name for each in Checked(out.parent).found.failures if each.is_critical}
    assert failed == {
        "filings.few_are_quarantined",
        "statements.sector_is_not_all",
        "statements.operating_costs_are_mostly_positive",
        "statements.financial_costs_are_mostly_positive",
        "firms.firm_is_listed_once",
        "sector_map.has_one_meaning",
        "firm_events.date_is_possible",
        "firm_events.is_complete",
        "firm_events.event_is_known",
        "loans.has_firm_and_date",
        "loans.days_are_not_negative",
        "macro.period_is_readable",
        "macro.value_is_given_once",
        "macro.gdp_growth_is_a_rate",
        "scenarios.has_name_and_horizon",
        "scenarios.horizon_counts_years_ahead",
        "scenarios.value_is_given_once",
        "scenarios.gdp_growth_is_a_rate",
    }
    assert "core_firm_years" not in build.built()


def test_the_core_gate_stops_the_models(demo, out):
    (out.parent / "statements.csv").write_text(HEADER + "a,2020,100,60,5000\nb,2020,1e-9,0,1e308\n")
    (out.parent / "macro.csv").write_text(
        "year,gdp_growth\n" + "".join(f"{year},0.03\n" for year in range(2015, 2021))
    )
    build = firmstress_build(out, "--data", ".")
    assert_stopped(build, demo, "statements_share_a_unit", "ratios_are_finite", "Write 3% as 3")
    assert "annual_pd_models" not in build.built()
    assert "firm_years.statements_share_a_unit" in build.report("unpublished/2020.html")
    assert set(build.table("quality_checks")["layer"]) == {"staging", "core"}
    assert len(build.table("firm_years")) == len(demo["firm_years"])


def test_a_year_outside_the_data_is_named(demo, out):
    (out.parent / "statements.csv").write_text(HEADER + "a,2020,100,60,5\n")
    build = firmstress_build(out, "--data", ".", "--vars", "{stress_start_year: 2019}")
    assert_stopped(build, demo, "'stress_start_year' is 2019", "Choose one of 2020.")


def test_the_last_gate_stops_publication(demo, out):
    suite = out.parent / "suites" / "marts" / "stress_summary.yml"
    suite.parent.mkdir(parents=True)
    suite.write_text(
        "name: stress_summary\n"
        "expectations:\n"
        "  - type: expect_table_row_count_to_be_between\n"
        "    kwargs: {max_value: 1}\n"
        "    meta: {name: is_short}\n"
    )
    build = firmstress_build(out, "--vars", f"{{demo_firms: 200, expectations: suites, {LIGHT}}}")
    assert_stopped(build, demo, "stress_summary.is_short failed")
    words = ["--vars", f"{{demo_firms: 200, expectations: suites, {LIGHT}}}"]
    again = firmstress_build(out, *words, "--", "--select", "watchlist+")
    assert_stopped(again, demo, "The critical check stress_summary.is_short failed")


def test_a_warehouse_open_elsewhere_is_named(demo, out):
    with duckdb.connect(out / "warehouse.duckdb", read_only=True):
        assert_stopped(firmstress_build(out), demo, "is open in another program")


@pytest.mark.parametrize("content", [b"", b"not a database" * 999])
def test_a_damaged_warehouse_is_to_be_deleted(tmp_path, capsys, content):
    (tmp_path / "warehouse.duckdb").write_bytes(content)
    assert main(["build", "--out", str(tmp_path)]) == 1
    assert "is damaged" in (message := capsys.readouterr().err) and "Delete it" in message
