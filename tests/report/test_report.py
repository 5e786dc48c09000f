"""The report of a newcomer's spreadsheet, and the manual's promises."""

import re
import shlex
import subprocess

import duckdb
import openpyxl
import pandas as pd
import pytest

from browser import draw_charts, opened, visit
from manual import PAGES, blocks
from running import PROGRAMS, Build

MARKUP = "<a href='x'>Ñu</a><script>alert(1)</script>"
FORMULA = "=1+1"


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


def test_each_page_says_what_is_borrowed_and_shows_only_what_ran(newcomer):
    borrowed = "borrowed.*, and .* level is an assumption"
    with opened(newcomer) as page:
        trust = page.inner_text("#trust")
        assert re.search(borrowed, trust) and "response to GDP is borrowed" in trust
        assert "no past year tests" in trust
        wanted = page.inner_text("#more-data")
        assert "Each lender's capital" in wanted and "Each lender's loans" not in wanted
        for name in ("sectors.html", "lenders.html", "validation.html"):
            assert re.search(borrowed, visit(page, name).inner_text(".answer"))
        assert "Capital ratio" not in visit(page, "lenders.html").inner_text("main")
        used = visit(page, "data.html").inner_text("figure:has(h3:has-text('settings'))")
        assert "borrowing_rule" in used and "stress_draws" not in used
        assert "test_from_year" not in used and "assumed_interest_rate" not in used
        for path in (newcomer.out / "reports").glob("*.html"):
            assert not re.search(
                "Not available|Supply what", visit(page, path.name).inner_text("main")
            )
    card = (newcomer.out / "models" / "reference.md").read_text(encoding="utf-8")
    assert all("ranking is borrowed" in " ".join(t.split()) for t in (card, newcomer.printed))


def test_the_briefing_names_the_firms_and_the_public_one_withholds_all_of_three(newcomer):
    with opened(newcomer) as page:
        page.click("#hit a[href^='firm.html'] >> nth=0")
        assert MARKUP in page.inner_text("h1")
        visit(page, "public_briefing.html")
        cells = page.locator("td.n").all_inner_texts()
        assert (
            set(cells) == {"withheld"} and not page.locator(".figures, #hit, .results svg").count()
        )
        assert not re.search("Ñu|Sound|Retail|Bank|007", page.content())


def test_users_text_stays_text_in_the_report_and_the_workbook(newcomer):
    with opened(newcomer) as page:
        assert MARKUP in page.inner_text("#hit") and FORMULA in page.inner_text("#scenarios")
        for path in (newcomer.out / "reports").glob("*.html"):
            assert not draw_charts(visit(page, path.name)).locator("a[href=x], svg a").count()
        draw_charts(visit(page, "sectors.html"))
        assert MARKUP in page.locator(".ytick").all_text_contents()
    book = openpyxl.load_workbook(newcomer.out / "reports" / "summary.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == FORMULA} == {"s"}
    assert not any(cell.data_type == "f" for cell in cells)
