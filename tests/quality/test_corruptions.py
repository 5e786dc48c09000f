"""Plants each kind of fault in the demo, and looks for it in the right vintage."""

import base64
import csv
import io
import re

import pandas as pd
import pytest

from firmstress.demo.economy import Economy
from firmstress.demo.writing import write_demo
from firmstress.intake.layouts import ACCOUNTS
from reading import Checked
from running import firmstress_build, write_files

AMOUNTS = list(next(Economy(50, 1).blocks()).inputs["statements"].columns.intersection(ACCOUNTS))
INCOME = AMOUNTS[AMOUNTS.index("sales") :]
MARKUP = "=cmd|<script>alert(1)</script>"

# The reason for quarantine, by vintage, with the change to one filing.
REJECTED = {
    2001: ("missing_firm_id", lambda row: {"firm_id": None}),
    2002: ("unreadable_value", lambda row: {"firm_id": MARKUP, "sales": "<b>lots</b>"}),
    2003: ("missing_total_liabilities", lambda row: {"total_liabilities": None}),
    2004: ("negative_total_liabilities", lambda row: {"total_liabilities": -5}),
    2005: ("unbalanced", lambda row: {"equity": row["equity"] + row["total_assets"]}),
    2006: ("part_above_total", lambda row: {"cash": 2 * row["total_assets"]}),
    2007: ("expense_sign_flip", lambda row: {"financial_costs": -row["financial_costs"]}),
    2008: ("unit_jump", lambda row: 1000 * row[AMOUNTS].astype(float)),
    2010: ("unit_jump", lambda row: row[INCOME].astype(float) / 1000),
    2012: ("impossible_date", lambda row: {"filed_on": "2012-01-15"}),
    2013: ("total_row", lambda row: {"firm_id": "TOTAL"}),
}
# The check that warns, for a filing that is kept.
SUSPECT = {
    2014: ("filings.income_mismatch", lambda row: {"net_profit": row["total_assets"] / 2}),
    2015: ("statements.sector_is_known", lambda row: {"sector": "comerce"}),
    2016: ("statements.is_complete", lambda row: {"short_term_debt": None, "long_term_debt": None}),
    2017: ("statements.balances_are_not_negative", lambda row: {"cash": -1}),
}
WAIVED_YEAR, WAIVED_VINTAGE, FAILED_VINTAGE = 2018, 2019, 2020


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corrupt")
    write_demo(folder, firms=400, seed=1, file_format="csv")
    filings = pd.read_csv(folder / "statements.csv")
    filings = filings[(filings.eval("total_assets - total_liabilities - equity").abs() < 1e-6)]
    filings = filings.drop_duplicates(["firm_id", "fiscal_year"], keep=False).reset_index(drop=True)
    is_long_lived = filings.groupby("firm_id")["fiscal_year"].transform("size") > 20
    rows = {}
    filings = filings.astype(object)
    for year, (_, change) in (REJECTED | SUSPECT | {WAIVED_YEAR: REJECTED[2008]}).items():
        is_unused = ~filings["firm_id"].isin(filings.loc[list(rows.values()), "firm_id"])
        fits = is_long_lived & is_unused & (filings["fiscal_year"] == year)
        at = rows[year] = filings[fits & (filings["financial_costs"] > 0)].index[0]
        for name, value in dict(change(filings.loc[at])).items():
            filings.loc[at, name] = value

    def vintage(year):
        return filings.index[filings["fiscal_year"] == year]

    for year in (WAIVED_VINTAGE, FAILED_VINTAGE):
        filings.loc[vintage(year)[::7], "total_assets"] = 0
    filings.loc[vintage(2022), "cash"] = None
    filings.loc[vintage(2023), ["short_term_debt", "long_term_debt"]] = 0
    filings.loc[vintage(2021)[0], ["fiscal_year", "period_end"]] = None
    filings.loc[vintage(2021)[0], ["fiscal_year", "period_end"]] = 2099, None
    filings.drop(vintage(2024)[::2]).to_csv(folder / "statements.csv", index=False)

    with (folder / "loans.csv").open("a") as loans:
        loans.write("stranger,2009-06-30,0,,,,,,,,,\nSYN0000001,2011-06-30,0,,,,,,2015-01-01,,,\n")
        loans.write("SYN0000001,2012-06-30,0,,,-5,,,,,,\n")
    tape = pd.read_csv(folder / "loans.csv").query("as_of == '2024-12-31'")[:4]
    (folder / "loans").mkdir()
    tape.assign(exposure=[1, -1, 1, 1], lgd=["45%", "0.45", "", "45"]).to_csv(
        folder / "loans" / "late.csv", index=False
    )
    with (folder / "firm_events.csv").open("a") as events:
        events.write("stranger,2011-06-30,insolvency\n")
    pd.read_csv(folder / "macro.csv").query("year != 2009").to_csv(
        folder / "macro.csv", index=False
    )
    waivers = f"""
        expectation,vintage,firm_id,comment
        filings.unit_jump,{WAIVED_YEAR},{filings.loc[rows[WAIVED_YEAR], "firm_id"]},A real merger
        filings.few_are_quarantined,{WAIVED_VINTAGE},,Resubmission agreed
    """
    write_files(
        folder,
        {"scenarios.csv": "scenario,horizon,gdp_growth\ns,1,1\ns,3,1", "waivers.csv": waivers},
    )
    build = firmstress_build(folder / "out", "--data", ".", "--", "--selector", "inputs")
    return build, {year: at + 2 for year, at in rows.items()}


@pytest.fixture(scope="module")
def failed(planted):
    return planted[0].table("quality_checks").query("not passed")


def vintages_failing(failed, expectation):
    return set(failed.query("expectation == @expectation")["vintage"].fillna(0))


@pytest.mark.parametrize("year", REJECTED)
def test_a_bad_row_is_quarantined_with_its_file_row_and_reason(planted, failed, year):
    build, rows = planted
    reason = REJECTED[year][0]
    rejected = build.table("filings").query("status == 'quarantined' and vintage == @year")
    assert rejected[["source_file", "source_row", "reason"]].to_numpy().tolist() == [
        ["statements.csv", rows[year], reason]
    ]
    assert year in vintages_failing(failed, f"filings.{reason}")
    assert f"filings.{reason}" in build.report(f"{year}.html")


@pytest.mark.parametrize("year", SUSPECT)
def test_a_suspect_row_is_kept_and_shown(planted, failed, year):
    build, rows = planted
    check = failed.query("vintage == @year").set_index("expectation").loc[SUSPECT[year][0]]
    assert check["failing_rows"] == 1 and f"source_row {rows[year]}," in check["example"]
    assert build.table("vintage_counts").query("vintage == @year")["quarantined"].item() == 0


@pytest.mark.parametrize(
    ("expectation", "vintages"),
    [
        ("filings.unit_jump", {2008, 2010, WAIVED_YEAR}),
        ("filings.missing_year", {0}),
        ("filings.impossible_year", {0}),
        ("loans.firm_is_known", {2009}),
        ("loans.dates_are_possible", {2011}),
        ("loans.past_amounts_are_not_negative", {2012}),
        ("firm_events.firm_is_known", {2011}),
        ("macro.has_no_gaps", {2009}),
        ("scenarios.has_no_gaps", {0}),
        ("drift.accounts_are_still_reported", {2022, 2023}),
        ("drift.ratios_are_steady", {2023}),
        ("drift.firm_count_is_steady", {2024}),
    ],
)
def test_a_fault_shows_in_its_own_vintage_and_no_other(failed, expectation, vintages):
    assert vintages_failing(failed, expectation) == vintages


def test_only_the_vintage_past_its_tolerance_and_without_a_waiver_fails_the_gate(planted):
    build, _ = planted
    assert build.status == 1
    assert re.search(
        rf"few_are_quarantined failed on \d+ row\(s\) of {FAILED_VINTAGE} \(", build.errors
    )
    assert len(build.errors.splitlines()) == 4
    assert "<b>Failed.</b>" in build.report(f"{FAILED_VINTAGE}.html")
    assert "<b>Held back.</b>" in build.report("2000.html")
    assert "Resubmission agreed" in build.report(f"{WAIVED_VINTAGE}.html")
    assert "impossible year" in build.report("unknown.html")


@pytest.mark.parametrize(
    ("check", "row", "remedy"),
    [("amounts_are_not_negative", 3, "a positive amount"), ("lgd_is_a_fraction", 5, "0.45 or 45%")],
)
def test_a_bad_loan_stops_the_build_with_its_row_and_the_remedy(planted, check, row, remedy):
    assert re.search(
        rf"loans.{check} failed on 1 row.*late.csv, source_row {row},.*{remedy}", planted[0].errors
    )


def test_a_waiver_keeps_a_suspect_row(planted, failed):
    build, rows = planted
    assert build.table("filings").set_index("source_row").loc[rows[WAIVED_YEAR], "status"] == "kept"
    waived = failed.query("is_waived and expectation == 'filings.unit_jump'")
    assert waived[["vintage", "waiver_comment"]].to_numpy().tolist() == [
        [WAIVED_YEAR, "A real merger"]
    ]


def test_users_text_stays_text_in_the_report_and_its_csv(planted):
    page = planted[0].report("2002.html")
    assert "&lt;script&gt;" in page and "<script" not in page and "<b>lots" not in page
    (link,) = re.findall(r'(?:href|src)="([^"]*)"', page)
    embedded = base64.b64decode(link.removeprefix("data:text/csv;base64,"))
    assert embedded == (planted[0].out / "reports/quality/2002-rejected.csv").read_bytes()
    (row,) = csv.DictReader(io.StringIO(embedded.decode("utf-8-sig")))
    assert (row["firm_id"], row["remedy"]) == (f"'{MARKUP}", "Correct the cell, or leave it empty.")


def test_check_fails_the_same_checks_on_as_many_rows_as_great_expectations(planted, failed):
    found = Checked(planted[0].out.parent).found
    expected = failed.query("not is_waived").groupby("expectation")["failing_rows"].sum()
    assert {each.name: each.rows for each in found.failures} == expected.to_dict()
    assert len(found.problems) == len(planted[0].errors.splitlines()) - 1
