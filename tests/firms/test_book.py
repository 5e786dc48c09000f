"""Which loans are today's book, who is in default, and which default the PDs predict."""

import pandas as pd
import pytest

from lending import TAPE, Warehouse

HEADER = "as_of,lender_id,firm_id,loan_id,exposure,days_past_due\n"


def tape(demo, rows, **tables):
    warehouse = Warehouse(demo).fill("input_loans", HEADER + "\n".join(rows.split()))
    for name, each in tables.items():
        warehouse.fill(name, each)
    return warehouse.run(TAPE)


def books(warehouse):
    return warehouse["core_book"].groupby("lender_id")["exposure"].sum().to_dict()


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        pytest.param("2025-06-30,x,a,1,7,0", {"x": 7}, id="after the last fiscal year"),
        pytest.param("2024-12-31,x,a,1,5,0 2025-03-31,x,a,1,7,0", {"x": 7}, id="the latest"),
        pytest.param("2024-12-31,x,a,1,5,0 2025-01-31,x,a,1,,0", {"x": 5}, id="arrears alone"),
        pytest.param("2024-12-31,x,a,1,5,0 9999-12-31,y,b,1,7,0", {"x": 5}, id="no real date"),
        pytest.param("2024-09-30,y,b,2,3,0 2024-12-31,x,a,1,5,0", {"x": 5, "y": 3}, id="quarterly"),
        pytest.param("2024-08-31,y,b,2,3,0 2024-12-31,x,a,1,5,0", {"x": 5}, id="stopped"),
        pytest.param("2024-11-30,y,a,1,5,0 2024-12-31,x,a,1,5,0", {"x": 5}, id="taken over"),
        pytest.param(
            "2024-10-31,y,a,1,5,0 2024-11-30,z,a,1,5,0 2024-12-31,x,a,1,5,0",
            {"x": 5},
            id="twice over",
        ),
        pytest.param(
            "2024-10-31,x,c,3,1,0 2024-11-30,y,a,1,5,0 2024-11-30,y,b,2,4,0 2024-12-31,x,a,1,9,0",
            {"x": 9, "y": 4},
            id="one loan sold",
        ),
        pytest.param(
            "2024-10-31,x,a,8,2,0 2024-11-30,y,a,1,9,0 2024-11-30,y,repaid,2,1,0 "
            "2024-12-31,x,a,8,2,0 2024-12-31,x,a,9,9,0",
            {"x": 11},
            id="merged and renumbered",
        ),
        pytest.param(
            "2024-10-31,y,a,,5,0 2024-11-30,y,a,,5,0 2024-12-31,x,a,,5,0",
            {"x": 5},
            id="renamed, without identifiers",
        ),
        pytest.param(
            "2024-10-31,x,a,1,5,0 2024-11-30,y,a,1,5,0 2024-12-31,x,a,1,5,0",
            {"x": 5, "y": 5},
            id="each has a loan 1",
        ),
        pytest.param(
            "2024-11-30,y,a,1,50,0 2024-12-31,x,a,1,5,0",
            {"x": 5, "y": 50},
            id="each has a loan 1, and one report",
        ),
    ],
)
def test_each_loan_counts_once_with_its_latest_lender(demo, rows, expected):
    assert books(tape(demo, rows)) == expected


@pytest.mark.parametrize(
    ("later_loans", "exposure", "caution"),
    [(1, 30, "passed over for x"), (10, 10, "more than halved for x"), (20, 20, "20 loans.$")],
)
def test_a_few_stray_rows_are_no_book_and_a_halved_one_is_named(
    demo, later_loans, exposure, caution
):
    counts = {"2024-12-31": 30, "2025-08-31": later_loans}
    rows = " ".join(f"{day},x,f{n},1,1,0" for day, count in counts.items() for n in range(count))
    warehouse = tape(demo, rows).run("coverage_of_capital")
    assert books(warehouse) == {"x": exposure}
    assert warehouse["coverage_of_capital"]["reason"].str.contains(caution).any()


def test_the_lenders_that_are_left_out_are_named(demo):
    rows = "2024-08-31,silent,b,2,3,0 2024-11-30,bought,a,1,5,0 2024-12-31,x,a,1,5,0"
    lines = tape(demo, rows).run("coverage_of_capital")["coverage_of_capital"]
    status, reason = lines.set_index("capability").loc["loan_book"]
    assert status == "partial" and "behind the tape: silent (2024-08)" in reason
    assert "other lenders: bought (2024-11)" in reason


@pytest.mark.parametrize(("start", "exposure"), [(2020, 5), (2015, 7)])
def test_a_past_start_takes_its_own_tape_if_there_is_one(demo, start, exposure):
    scope = [{"stress_start_year": start, "is_start_in_the_past": True}]
    rows = "2020-12-31,x,a,1,5,0 2024-12-31,x,a,1,7,0"
    assert books(tape(demo, rows, run_scope=scope)) == {"x": exposure}


def test_a_borrower_is_in_default_with_all_lenders_when_over_90_days_or_insolvent(demo):
    rows = (
        "2025-03-31,x,late,1,1,90 2025-03-31,x,over,2,1,0 2025-03-31,y,over,3,1,91 "
        "2025-03-31,x,failed,4,1,0 2025-03-31,x,recovered,5,1,0 2025-03-31,x,fails_later,6,1,"
    )
    spells = """\
        firm_id,opened_on,recovered_on
        failed,2025-02-01,2025-09-01
        recovered,2023-01-01,2025-02-01
        fails_later,2025-04-01,
    """
    book = tape(demo, rows, core_insolvency_spells=spells.rstrip())["core_book"]
    assert sorted(book.query("is_in_default")["firm_id"]) == ["failed", "over", "over"]
    assert set(book.query("is_in_arrears")["firm_id"]) == {"late", "over"}


def test_non_performance_is_over_90_days_or_insolvency(demo, block):
    loans = block.inputs["loans"]
    worst = loans.groupby(["firm_id", loans["as_of"].dt.year.rename("year")])["days_past_due"].max()
    labels = demo["default_labels"].pivot(
        index=["firm_id", "year"], columns="definition", values="is_default"
    )
    labels = labels.query("year <= 2024").astype("boolean")
    expected = (worst.reindex(labels.index).astype("Float64") > 90) | labels["insolvency"]
    assert labels["non_performing"].equals(expected)
    assert (labels["non_performing"] & ~labels["past_due_90"]).any()


@pytest.mark.parametrize(
    ("arrears_years", "arrears", "insolvencies", "expected"),
    [
        ([2025], 40, 40, "insolvency"),
        ([2024], 40, 40, "insolvency"),
        ([2022, 2023, 2024], 5, 40, "insolvency"),
        ([2022, 2023, 2024], 40, 40, "past_due_30"),
        ([2024], 40, 5, "past_due_30"),
    ],
)
def test_the_default_definition_is_one_that_can_be_fitted(
    demo, arrears_years, arrears, insolvencies, expected
):
    firms = pd.DataFrame({"firm_id": range(60)})
    years = pd.DataFrame({"fiscal_year": range(2015, 2025 - (arrears_years == [2025]))})
    labels = [
        firms.assign(definition=name, year=year, is_default=firms["firm_id"] < count)
        for name, count, known in [
            ("past_due_30", arrears, arrears_years),
            ("insolvency", insolvencies, range(2016, 2025)),
        ]
        for year in known
    ]
    warehouse = Warehouse(demo).fill("core_default_labels", pd.concat(labels))
    warehouse.fill("core_firm_years", firms.merge(years, "cross").assign(is_comparative=False))
    assert warehouse.run("run_scope")["run_scope"]["default_definition"][0] == expected
