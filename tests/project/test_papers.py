"""Every mart, column, filter and part of the report that docs/papers.md names must exist."""

import html
import re

import duckdb
import pytest

from firmstress.warehouse.project import project_dir
from marts import MARTS

PAGE = (project_dir() / "docs" / "papers.md").read_text(encoding="utf-8")
HEADER, *CELLS = (
    [cell.strip() for cell in line.split("|")[1:-1]]
    for line in PAGE.splitlines()
    if line.startswith("| ")
)
ROWS = [dict(zip(HEADER, cells, strict=True)) for cells in CELLS]


def each_row(is_wanted):
    rows = list(filter(is_wanted, ROWS))
    assert rows
    return pytest.mark.parametrize("row", rows, ids=lambda row: f"{row['Paper']} {row['Item']}")


@pytest.fixture(scope="module")
def titles(demo):
    """The titles of the charts and tables in the demo's report, by section."""
    page = html.unescape((demo.out / "reports" / "index.html").read_text(encoding="utf-8"))
    sections = re.findall(r"<h2><span>\d+</span>(.*?)</h2>(.*?)</section>", page, re.DOTALL)
    return {title: re.findall(r"<h3>(.*?)</h3>", body) for title, body in sections}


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


@each_row(lambda row: row["Mart"] != "Left out" and row["Report"] != "No chart")
def test_the_report_has_a_rows_section_and_charts(titles, row):
    section, charts = row["Report"].split(": ", 1)
    named = set(re.findall(r"\*(.*?)\*", charts))
    assert named and named <= set(titles[section])


@each_row(lambda row: row["Mart"] == "Left out")
def test_what_is_left_out_has_a_reason(row):
    assert row["Note"] and not row["Report"]
