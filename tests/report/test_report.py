"""The report, and the manual's promises."""

import re
import shlex
import subprocess

import duckdb
import openpyxl
import pandas as pd
import pytest

from browser import opened
from manual import PAGES, blocks
from running import PROGRAMS, Build

MARKUP = "<a href='x'>Ñu</a><script>alert(1)</script>"
FORMULA = "=1+1"


def test_the_report_opens_with_the_marts_answer_and_draws_every_chart_with_units(demo):
    totals = demo["stress_summary"].query("scenario == 'adverse' and sector == 'all'")
    worst = totals.loc[totals["mean_pd"].idxmax()]
    with opened(demo) as page:
        figures = page.locator(".figures strong").all_inner_texts()
        assert figures[0] == f"{worst['firms_at_risk']:,.0f}"
        assert page.locator("#firms-at-risk tbody tr").count() == worst["firms_at_risk"]
        assert figures[2] == f"{worst['mean_pd']:.2%}"
        assert (
            "Synthetic data" in page.inner_text("header") and not page.locator(".missing").count()
        )
        charts = page.locator(".chart").count()
        assert charts > 20
        assert (
            page.locator(".chart .xtitle").count()
            == page.locator(".chart .ytitle").count()
            == charts
        )
        for link in page.locator(".vintages a").all():
            assert (demo.out / "reports" / link.get_attribute("href")).is_file()
        assert page.pdf().startswith(b"%PDF")


def test_the_lenders_page_names_those_that_fall_short_and_draws_their_requirement(demo):
    short = demo["lender_paths"].query("shortfall > 0 and lender_id != 'all'")
    with opened(demo) as page:
        section = page.locator("section:has(h2:text-is('Lenders'))")
        assert f"{short['lender_id'].nunique()} of 8 lenders" in page.inner_text("#findings")
        for name, year in short.groupby("lender_id")["fiscal_year"].min().items():
            row = section.locator("table").first.locator(f"tr:has-text('{name}') td")
            assert row.last.inner_text() == str(year)
            assert "Requirement" in section.get_by_role("img", name=name).text_content()


def test_a_ratio_is_labelled_by_what_it_divides_and_not_as_leverage(demo):
    with opened(demo) as page:
        text = page.locator("main").text_content()
    assert "Total assets to equity" in text and "Debt to assets" in text
    assert "Leverage" not in text


def test_the_thresholds_shown_are_those_that_the_watchlist_used(demo):
    applied = demo["warning_signals"].query("fiscal_year == 2024 and indicator == 'leverage'")
    record = demo["signal_performance"].query("sector == 'all' and indicator == 'leverage'")
    new = demo["watchlist_changes"].query("status == 'new'").iloc[0]
    with opened(demo) as page:
        table = page.locator("figure:has(h3:has-text('and their record out of sample'))")
        cells = table.locator("tr:has-text('Total assets to equity') td").all_inner_texts()
        assert new["reason"] in page.inner_text("figure:has(h3:text-is('New on the watchlist'))")
    lowest, highest = applied["threshold"].agg(["min", "max"])
    assert cells[1] == f"Above {lowest:.3g} to {highest:.3g}, by sector"
    assert cells[2] == f"{applied['is_signal'].sum():,}"
    assert cells[4] == f"{record['caught'].sum() / record['distressed'].sum():.1%}"


def test_the_search_finds_a_firm_that_the_first_page_does_not_show(demo):
    safest = demo["watchlist"].dropna(subset="pd").iloc[-1]
    with opened(demo) as page:
        rows = page.locator("figure:has(.search) tbody tr")
        assert rows.count() == 25
        page.fill(".search input", safest["firm_id"].lower())
        assert rows.count() == 1 and f"{safest['pd']:.1%}" in rows.inner_text()


@pytest.mark.parametrize("query", blocks("sql"), ids=lambda query: query[:40])
def test_each_query_in_the_manual_gives_rows(demo, query):
    assert duckdb.sql(query.replace("'output/", f"'{demo.out}/")).fetchall()


@pytest.fixture(scope="module")
def newcomer(tmp_path_factory):
    """A spreadsheet under its own column names, the README's files and command, and a tape."""
    folder = tmp_path_factory.mktemp("newcomer")
    (folder / "my_data").mkdir()
    column_map, scenarios = blocks("csv", PAGES[:1])
    (folder / "my_data" / "column_map.csv").write_text(column_map, encoding="utf-8")
    (folder / "my_data" / "scenarios.csv").write_text(
        f"{scenarios}{FORMULA},1,-1,0\n", encoding="utf-8"
    )
    firms = pd.DataFrame(
        {"firm_id": [MARKUP, "007", "Sound"], "sector": [MARKUP, "Retail", "Retail"]}
    ).assign(
        fiscal_year=2024,
        total_assets=1000,
        total_liabilities=600,
        sales=1500,
        operating_profit=[10, 70, 400],
        financial_costs=20,
        net_profit=[-10, 35, 280],
        cash=100,
        long_term_debt=[100, 300, 600],
    )
    names = pd.read_csv(folder / "my_data" / "column_map.csv").set_index("column")["your_column"]
    firms.rename(columns=names).to_excel(folder / "my_data" / "statements.xlsx", index=False)
    tape = firms[["firm_id"]].assign(as_of="2024-12-31", days_past_due=0, exposure=[100, 300, 600])
    tape.assign(lender_id="Bank").to_csv(folder / "my_data" / "loans.csv", index=False)
    (command,) = re.findall(
        r"firmstress build --data my_data.*", PAGES[0].read_text(encoding="utf-8")
    )
    *words, settings = shlex.split(command, comments=True)[1:]
    words = [PROGRAMS / "firmstress", *words, settings.replace("{", "{workbook: true, ")]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    return Build(folder / "output", done.returncode, done.stdout, done.stderr).succeeded()


def test_one_year_of_statements_gives_a_whole_answer(newcomer):
    listed = newcomer["watchlist"]
    assert listed["firm_id"].tolist() == [MARKUP, "007", "Sound"] and listed["grade"].is_unique
    assert "Return on assets" in listed["top_drivers"][0]
    totals = newcomer["stress_summary"].query("sector == 'all' and scenario == 'adverse'")
    assert totals["has_reference_sensitivities"].tolist() == [False, True]
    assert totals["mean_pd"].iloc[1] > totals["baseline_mean_pd"].iloc[1]
    today = newcomer["loan_losses"].query("scenario == 'adverse' and horizon == 0")
    expected = 0.4 * listed["pd"] @ [100, 300, 600]
    assert today["expected_credit_loss"].sum() == pytest.approx(expected, rel=1e-6)
    assert not newcomer.errors


def test_each_part_that_borrows_says_so_and_the_rest_says_what_to_supply(newcomer):
    with opened(newcomer) as page:

        def text_of(title, part):
            return page.locator(f"section:has(h2:has-text('{title}')) {part}").inner_text()

        assert page.locator("#borrowed li").count() == 2
        for title in ("Cost to lenders", "Where the risk lies", "Default models", "Watchlist"):
            assert re.search("borrowed, and .* level is an assumption", text_of(title, ".lead"))
        assert "Supply" in text_of("Term structures", ".missing")
    card = (newcomer.out / "models" / "reference.md").read_text(encoding="utf-8")
    assert all("ranking is borrowed" in " ".join(t.split()) for t in (card, newcomer.printed))


def test_users_text_stays_text_in_the_report_and_the_workbook(newcomer):
    with opened(newcomer) as page:
        assert not page.locator("a[href=x], svg a").count()
        assert MARKUP in page.locator(".ytick").all_text_contents()
        page.fill(".search input", "nu</a>")
        assert page.locator("figure:has(.search) td").first.inner_text() == MARKUP
    book = openpyxl.load_workbook(newcomer.out / "reports" / "summary.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == FORMULA} == {"s"}
    assert not any(cell.data_type == "f" for cell in cells)
