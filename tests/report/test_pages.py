"""Every page of the demo's report, as a reader meets it."""

import json
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest

from browser import draw_charts, opened, visit

LINKS = "() => [...document.links].map(link => link.href)"
IDS = "() => [...document.querySelectorAll('[id]')].map(each => each.id)"


@pytest.fixture(scope="module")
def names(demo):
    return sorted(path.name for path in (demo.out / "reports").glob("*.html"))


def test_the_manifest_lists_every_file_and_plotly_is_written_once(demo):
    listed = json.loads((demo.out / "marts" / ".manifest.json").read_bytes())["files"]
    files = [path for path in (demo.out / "reports").rglob("*") if path.is_file()]
    assert sorted(path.relative_to(demo.out).as_posix() for path in files) == sorted(
        name for name in listed if name.startswith("reports/")
    )
    assert [path.name for path in files if b"* plotly.js v" in path.read_bytes()] == ["plotly.js"]


def test_each_page_fits_a_narrow_window_and_each_link_leads_somewhere(demo, names):
    links, ids = set(), {}
    with opened(demo, width=380) as page:
        for name in names:
            visit(page, name)
            assert page.evaluate("document.documentElement.scrollWidth") == 380, name
            links |= {(name, link) for link in page.evaluate(LINKS)}
            ids[name] = set(page.evaluate(IDS))
    ids["firm.html"] |= {
        firm
        for mart in ("dim_firms", "loan_losses", "quarantined_filings")
        for firm in demo[mart]["firm_id"]
    }
    reached = set()
    for name, link in links:
        scheme, _, path, _, fragment = urlsplit(link)
        target = (demo.out / url2pathname(path)).absolute()
        assert scheme == "file" and target.is_file(), link
        assert not fragment or unquote(fragment) in ids[target.name], link
        reached |= {target.name} - {name}
    assert reached >= set(names)


def test_the_keyboard_skips_the_navigation_or_finds_a_firm(demo):
    firm = demo["watchlist"].iloc[-1]["firm_id"]
    with opened(demo, "data.html") as page:
        page.keyboard.press("Tab")
        assert page.locator(".skip").bounding_box()["y"] >= 0
        page.keyboard.press("Enter")
        assert page.evaluate("document.activeElement.tagName") == "MAIN"
        visit(page, "index.html")
        for _ in range(page.locator(".bar a").count() + 2):
            page.keyboard.press("Tab")
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
        page.keyboard.type(firm)
        page.keyboard.press("Enter")
        page.wait_for_url(f"**/firms.html?q={firm}")
        page.wait_for_selector(f"main a[href='firm.html#{firm}']")


def test_a_chart_is_drawn_with_its_units_when_it_is_reached_or_printed(demo):
    with opened(demo, "sectors.html") as page:
        charts = page.locator(".chart")
        assert charts.count() > 8 and not charts.last.locator("svg").count()
        charts.last.scroll_into_view_if_needed()
        charts.last.locator(".xtitle").wait_for()
        assert page.locator(".chart .xtitle").count() < charts.count()
        page.pdf()
        for axis in ("x", "y"):
            assert page.locator(f".chart .{axis}title").count() == charts.count()


def test_the_lenders_page_names_those_that_fall_short_and_draws_their_requirement(demo):
    paths = demo["lender_paths"].query("scenario == 'adverse'")
    short = paths.query("shortfall > 0 and lender_id != 'all'")
    last = demo["loan_losses"].query("scenario == 'adverse' and horizon == 3")
    with opened(demo, "lenders.html") as page:
        draw_charts(page)
        count = short["lender_id"].nunique()
        assert count and f"Of 8 with known capital, {count} " in page.inner_text(".answer")
        for name, year in short.groupby("lender_id")["fiscal_year"].min().items():
            row = f"figure:has(h3:has-text('{{}}')) tr:has-text('{name}') td"
            assert page.locator(row.format("weakest first")).last.inner_text() == str(year)
            assert "Requirement" in page.get_by_role("img", name=name).text_content()
            losses = last[last["lender_id"] == name].set_index("firm_id")["expected_credit_loss"]
            behind = page.locator(row.format("behind them")).last.inner_text()
            assert f"{losses.idxmax()}) {losses.max() / losses.sum():.0%};" in behind


def test_the_data_page_lists_the_draws_of_a_run_that_had_them(demo):
    with opened(demo, "data.html") as page:
        used = page.inner_text("figure:has(h3:has-text('settings'))")
        assert "stress_draws" in used and "borrowing_rule" not in used
        assert page.locator("a[href^='quality/']").count() == len(demo["vintage_counts"])
