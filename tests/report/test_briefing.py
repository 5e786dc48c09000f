"""The briefing says what the marts say, and prints on two sheets."""

import html
import re

import pytest

from altered_marts import briefings
from browser import opened, visit

# The widest letter, in words that a line can and cannot break between.
LONG = "W" * 90 + " WWW" * 30


def cells(page, place, first):
    return page.locator(f"{place} tr:has(td:text-is('{first}')) td.n").all_inner_texts()


def sheets(page):
    return [len(re.findall(rb"/Type /Page\b", page.pdf(format=size))) for size in ("A4", "Letter")]


def test_the_figures_are_those_of_the_worst_year_beside_the_baseline_of_that_year(demo):
    totals = demo["stress_summary"].query("sector == 'all'").set_index(["scenario", "horizon"])
    horizon = totals.loc["adverse", "mean_pd"].idxmax()
    columns = totals.loc[[("adverse", 0), ("baseline", horizon), ("adverse", horizon)]]
    worst = columns.iloc[-1]
    with opened(demo) as page:
        assert f"{worst['mean_pd']:.2%} in {worst['fiscal_year']}" in page.inner_text("h1")
        assert page.inner_text(".figures strong") == "{firms_at_risk:,} of {firms:,}".format(
            **worst
        )
        *shown, interval, _ = cells(page, "#firms", "Mean probability of default")
        assert shown == [f"{each:.2%}" for each in columns["mean_pd"]]
        assert interval == "{mean_pd_lower:.2%} to {mean_pd_upper:.2%}".format(**worst)
        debts = cells(page, "#firms", "Debt of the firms at risk, million")[:3]
        assert debts == [f"{each / 1e6:.2f}" for each in columns["debt_at_risk"]]
        everyone = worst["firms"] + len(demo["stress_exclusions"])
        assert f"count {worst['firms']:,} of the {everyone:,} firms" in page.inner_text("#trust")
        assert "Synthetic data" in page.inner_text("header")
        assert not page.locator("script, link[href^=assets], img").count()
        assert sheets(page) == sheets(visit(page, "public_briefing.html")) == [2, 2]


def test_it_names_the_sectors_firms_and_lenders_that_are_hit(demo):
    last = "scenario == 'adverse' and horizon == 3"
    sectors = demo["stress_summary"].query(last).set_index("sector")
    hardest = (sectors["mean_pd"] - sectors["baseline_mean_pd"]).idxmax()
    at_risk = demo["firms_at_risk"].query(last).set_index("firm_id")
    debts = demo["firm_years"].query("fiscal_year == 2024").set_index("firm_id")["financial_debt"]
    largest = debts[at_risk.index].idxmax()
    short = demo["lender_paths"].query(f"{last} and shortfall > 0 and lender_id != 'all'")
    with opened(demo) as page:
        by_sector, by_firm, by_lender = page.locator("#hit tbody").all()
        assert by_sector.locator("td").first.inner_text().lower() == hardest
        assert set(by_lender.locator("td:first-child").all_inner_texts()) == set(short["lender_id"])
        assert by_firm.locator(".quoted").first.inner_text() == f"{at_risk['pd'][largest]:.1%}"
        by_firm.locator("a").first.click()
        page.wait_for_selector(f"main:has-text('{largest}')")


@pytest.mark.parametrize(
    ("kept", "title"),
    [
        ("measure like '%thin_cover'", "of firms' debt has thin interest cover in 2027, against"),
        ("false", "too incomplete to judge"),
    ],
)
def test_without_pds_it_speaks_of_thin_cover_or_says_that_it_cannot_judge(
    demo, tmp_path, kept, title
):
    folder = briefings(demo, tmp_path, headlines=f"from mart where {kept}")
    for name in ("index.html", "public_briefing.html"):
        text = html.unescape((folder / name).read_text(encoding="utf-8"))
        assert title in text and "at risk" not in text


def test_scenarios_are_compared_in_one_year_and_the_worst_of_runs_fits_two_sheets(demo, tmp_path):
    renamed = f"select * replace (replace(scenario, 'adverse', '{LONG}') as scenario) from mart"
    folder = briefings(
        demo,
        tmp_path,
        # Twelve milder scenarios, which are worst in their first year and cost lenders more.
        headlines=f"""
            select * replace (
                replace(scenario, 'adverse', '{LONG}') as scenario, left_out + 1 as left_out,
                if(scenario = 'adverse', 99, 1) as scenario_rank
            ) from mart
            union all by name
            select mart.* replace (
                n || '{LONG}' as scenario, n as scenario_rank, false as is_quoted_scenario,
                horizon = 1 as is_worst_year,
                if(measure = 'mean_pd', 0.1 - horizon / 100, 2 * value) as value
            ) from mart, range(2, 14) as copies(n) where scenario = 'adverse'""",
        scenario_values=f"""{renamed} union all by name
            select '{LONG}' as scenario, year, '{LONG}' as sector, year - 2030.5 as value, unnest([
                'sales_shock', 'cost_shock', 'rate_shock', 'spread_shock', 'exchange_rate_shock',
                '{LONG}_price'
            ]) as variable from range(2025, 2028) as years(year)""",
        stressed_firm_years=f"select * replace (sector || '{LONG}' as sector) from ({renamed})",
        stress_summary=renamed,
        stress_vulnerability=f"""select * replace (
            if(sector = 'all', sector, sector || '{LONG}') as sector) from ({renamed})""",
        lender_paths=f"""select * replace (
            if(lender_id = 'all', 'all', lender_id || '{LONG}') as lender_id, 1.0 as shortfall,
            true as is_rwa_assumed, true as is_profit_assumed, true as is_requirement_assumed
        ) from ({renamed})""",
        dim_firms=f"select * replace ('{LONG}' as name) from mart",
        dim_scenarios="select * replace ('added' as origin) from mart",
        dim_models="select * replace (model = 'reference' as is_champion) from mart",
        bank_capital="select * replace ('insolvency' as definition) from mart",
        debt_at_risk="select * replace (1.0 as share_of_debt_at_assumed_rate) from mart",
        run_coverage=f"""
            select unnest(['loan_book', 'reference_sensitivities']) as capability,
                'partial' as status, '' as reason
            union all select 'capital_ratios', 'unavailable', ''
            union all select 'input_warnings_on_' || n, 'partial', n || repeat('{LONG}', 9)
                from range(20) as warnings(n)""",
    )
    with opened(folder) as page:
        assert page.locator("#scenarios th").nth(1).inner_text() == "Mean PD 2027"
        assert page.locator("#scenarios tbody tr:nth-child(2) .n").first.inner_text() == "7.00%"
        assert "shortfall is larger in" in page.inner_text("#trust")
        assert page.locator("#warnings li").count() == 20
        assert sheets(page) == [2, 2]
        page.emulate_media(media="print")
        tables = page.locator(".scroll")
        assert tables.evaluate_all("all => all.every(it => it.scrollWidth <= it.clientWidth + 1)")
        page.emulate_media(media="null")
        page.set_viewport_size({"width": 380, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == 380
        assert sheets(visit(page, "public_briefing.html")) == [2, 2]
        assert "WWW" not in page.inner_text("h1") + page.inner_text("#scenario")
