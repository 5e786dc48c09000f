"""Every mart, column, filter and chart that docs/papers.md names must exist."""

import re

import duckdb
import pytest

from firmstress.warehouse.project import project_dir
from marts import MARTS
from rendered import pages_in

COLUMNS = ("Item", "Shows", "Mart", "Report", "Note")
ONLY_IN_MART = "Only in the mart"


def read_rows():
    page = (project_dir() / "docs" / "papers.md").read_text(encoding="utf-8")
    for part in page.split("\n## ")[1:]:
        paper, *lines = part.splitlines()
        _, *rows = (line.split("|")[1:-1] for line in lines if line.startswith("| "))
        for cells in rows:
            yield {"Paper": paper, **dict(zip(COLUMNS, map(str.strip, cells), strict=True))}


ROWS = list(read_rows())


def each_row(is_wanted):
    rows = list(filter(is_wanted, ROWS))
    assert rows
    return pytest.mark.parametrize(
        "row", rows, ids=lambda row: f"{row['Paper'].split()[0]} {row['Item']}"
    )


def places(row):
    """The page and title of each chart or table that a row names."""
    return [
        (part.partition(":")[0].strip(), title)
        for part in row["Report"].split(";")
        for title in re.findall(r"\*(.*?)\*", part)
    ]


@pytest.fixture(scope="module")
def pages(demo):
    return pages_in(demo.out / "reports")


@each_row(lambda row: row["Mart"] != "Left out")
def test_a_rows_marts_have_its_columns_and_its_filters_find_rows(demo, row):
    for part in row["Mart"].split(";"):
        mart, *named = re.findall(r"`(.*?)`", part)
        assert mart in MARTS
        rows = duckdb.read_parquet(str(demo.out / "marts" / f"{mart}.parquet"))
        columns = set(filter(str.isidentifier, named))
        assert not columns - set(rows.columns)
        for condition in set(named) - columns:
            assert rows.filter(condition).limit(1).fetchall(), condition


@each_row(lambda row: row["Mart"] != "Left out" and row["Report"] != ONLY_IN_MART)
def test_the_report_has_a_rows_charts_on_the_page_that_it_names(pages, row):
    assert places(row)
    for page, title in places(row):
        assert title in pages[page]


@each_row(lambda row: row["Mart"] != "Left out" and re.search("Figure|Annex", row["Item"]))
def test_no_figure_with_a_mart_is_left_without_a_chart(pages, row):
    assert any(pages[page][title].views for page, title in places(row))


def test_whatever_cites_a_figure_or_table_in_the_report_is_listed_under_that_paper(pages):
    listed = {(row["Paper"], *place) for row in ROWS for place in places(row)}
    cited = {
        (paper, page, title)
        for paper in {row["Paper"] for row in ROWS}
        for page, blocks in pages.items()
        for title, block in blocks.items()
        if re.search(rf"(Figure|Table).* of {re.escape(paper)}", block.note)
    }
    assert len({paper for paper, *_ in cited}) == 5
    assert not cited - listed


@each_row(lambda row: row["Mart"] == "Left out")
def test_what_is_left_out_has_a_reason(row):
    assert row["Note"] and not row["Report"]
