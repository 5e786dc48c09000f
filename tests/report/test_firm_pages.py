"""The search over all firms, and each firm's page, in a browser."""

import math
from contextlib import closing
from urllib.parse import quote, urlencode

import duckdb
import pandas as pd
import pytest
from playwright.sync_api import expect

from browser import draw_charts, opened, visit
from firmstress.report import firms
from firmstress.report.firms import shards
from firmstress.report.frame import Masthead, write_pages
from firmstress.report.marts import Marts

expect.set_options(timeout=30_000)

# UTF-16 puts the last two in the other order than DuckDB does.
ODD_IDS = [
    "</script><img src=x onerror=alert(1)>",
    "a'b\"c\\d",
    "#1 & 50%",
    "%41",
    "../12.345/0001-90",
    "__proto__",
    "content",
    "null",
    "7",
    "17",
    "株式会社",
    "\N{FULLWIDTH LATIN CAPITAL LETTER Z}",
    "\N{FACTORY}",
]
ODD_NAMES = {"7": "Ørsted Açúcar Łódź", "17": "ΟΔΟΣ Газпром $& 7", "null": "<b>null</b>"}
BLANK_INTEREST, NO_SALES, NO_SIGNAL = "%41", "content", "__proto__"
# What the marts hold on a firm whose accounts have these gaps.
GAPS = {
    "firm_years": [
        "update t set annual_financial_costs = null, interest_cover = null "
        f"where firm_id = '{BLANK_INTEREST}'"
    ],
    "watchlist": [
        "update t set interest_cover = null, unjudged_reason = 'no financial_costs' "
        f"where firm_id = '{BLANK_INTEREST}'",
        f"update t set unjudged_reason = 'no sales, debt, cash' where firm_id = '{NO_SALES}'",
    ],
    "stress_exclusions": [
        f"insert into t (firm_id, reason) values ('{NO_SALES}', 'missing_sales')"
    ],
    "stressed_firm_years": [f"delete from t where firm_id = '{NO_SALES}'"],
    "warning_signals": [
        f"delete from t where firm_id = '{NO_SIGNAL}' and indicator = 'net_margin'"
    ],
    "dim_firms": [
        f"update t set name = '{name}' where firm_id = '{firm}'" for firm, name in ODD_NAMES.items()
    ],
}


@pytest.fixture(scope="module")
def odd(demo, tmp_path_factory):
    """The pages of the demo's safest firms, given odd ids and gaps, two to a shard."""
    folder = tmp_path_factory.mktemp("odd")
    safest = demo["watchlist"].query("financial_debt > 0 and signals_on >= 0").nsmallest(13, "pd")
    with duckdb.connect() as session, pytest.MonkeyPatch.context() as patch:
        session.register("ids", pd.DataFrame({"firm_id": safest["firm_id"], "odd": ODD_IDS}))
        for path in (demo.out / "marts").glob("*.parquet"):
            rows = session.read_parquet(str(path))
            if "firm_id" not in rows.columns:
                (folder / path.name).write_bytes(path.read_bytes())
                continue
            session.execute("""
                create or replace table t as
                select rows.* replace (odd as firm_id) from rows join ids using (firm_id)
            """)
            for change in GAPS.get(path.stem, ()):
                session.execute(change)
            session.table("t").write_parquet(str(folder / path.name))
        patch.setattr(shards, "_FIRMS_IN_SHARD", 2)
        patch.setattr(shards, "_FIRMS_IN_BATCH", 6)
        with closing(Marts(folder)) as marts:
            write_pages(firms.pages(marts), Masthead("", True), folder / "reports")
    return folder / "reports"


def search(page, **query):
    visit(page, f"firms.html?{urlencode(query)}")
    expect(page.locator("#found")).not_to_contain_text("Loading")
    return page


def go_to_firm(page, firm_id):
    visit(page, f"firm.html#{quote(firm_id, safe='')}")
    return shows(page, firm_id)


def shows(page, firm_id):
    expect(page.locator("#firm[aria-busy=false] .about")).to_contain_text(f"{firm_id} · ")
    return page


def cells(page, place):
    """The text of a table's rows."""
    rows = page.locator(f"{place} tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")


def ids(page, place="#finder"):
    return page.locator(f"{place} td small").all_text_contents()


def amount(text):
    """A number as the page writes it, to be compared within its three digits."""
    digits, *words = text.replace("\N{MINUS SIGN}", "-").replace(",", "").split()
    scale = {"thousand": 1e3, "million": 1e6}[words[0]] if words else 1
    return pytest.approx(float(digits) * scale, rel=5.1e-3)


def is_shown(chance):
    return f"{chance:.2%}".replace("0.00%", "<0.01%") if chance < 1e-4 else f"{chance:.2%}"


def quoted(demo):
    rows = demo["headlines"].query("is_quoted_scenario and is_worst_year")
    return rows.set_index("measure").loc["firms_at_risk"]


def test_each_group_has_the_firms_that_the_marts_give_it(demo):
    worst, listed, changes = quoted(demo), demo["watchlist"], demo["watchlist_changes"]
    at_risk = demo["firms_at_risk"].query("scenario == @worst.scenario")
    gone = set(demo["dim_firms"]["firm_id"]) | set(demo["quarantined_filings"]["firm_id"].dropna())
    groups = {
        "at_risk_today": at_risk.query("horizon == 0")["firm_id"],
        "at_risk_stressed": at_risk.query("horizon == @worst.horizon")["firm_id"],
        "thin_cover": listed.query("interest_cover < 2")["firm_id"],
        "flagged": listed.query("is_flagged")["firm_id"],
        "new": changes.query("status == 'new'")["firm_id"],
        "left": changes.query("status == 'left'")["firm_id"],
        "in_default": listed.query("is_in_default")["firm_id"],
        "unjudged": gone - set(listed["firm_id"]),
    }
    with opened(demo, "firms.html") as page:
        answer = page.inner_text(".answer")
        assert f"{worst['value']:,.0f} are at risk in fiscal {worst['fiscal_year']}" in answer
        assert f"against {worst['baseline_value']:,.0f} in the baseline" in answer
        for group, members in groups.items():
            page.select_option("#search [name=show]", group)
            assert page.inner_text("#found").startswith(f"{len(members):,} firms"), group
            assert set(ids(page)) <= set(members)
        new = changes.query("status == 'new'").iloc[0]
        assert new["reason"] in page.inner_text("figure:has(h3:text-is('New on the watchlist'))")


def test_the_list_ranks_sorts_and_pages_and_comes_back_as_it_was_left(demo):
    ranked = demo["watchlist"].query("not is_in_default").sort_values("pd", ascending=False)
    with opened(demo, "firms.html") as page:
        search(page)
        assert ids(page, "#ranked") == list(ranked["firm_id"][:15])
        page.click("#ranked button:text('Next')")
        assert [row[1] for row in cells(page, "#ranked")] == [*map(is_shown, ranked["pd"][15:30])]
        page.click("#ranked button:text-is('Debt')")
        largest = ranked.nlargest(1, "financial_debt").iloc[0]
        assert largest["financial_debt"] == amount(cells(page, "#ranked")[0][4])
        page.click("#ranked td a >> nth=0")
        shows(page, largest["firm_id"]).go_back()
        expect(page.locator("#ranked th[aria-sort=descending]")).to_have_text("Debt")
        page.select_option("#search [name=sector]", largest["sector"])
        assert {row[7].lower().replace(" ", "_") for row in cells(page, "#ranked")} == {
            largest["sector"]
        }


def test_a_firms_page_has_the_marts_values(demo):
    worst = quoted(demo)
    borrowers = demo["loan_losses"].groupby("firm_id")["lender_id"].nunique().loc[lambda n: n > 1]
    listed = demo["watchlist"].query("is_flagged and firm_id in @borrowers.index")
    firm = listed.iloc[0]

    def own(mart):
        return demo[mart].loc[lambda rows: rows["firm_id"] == firm["firm_id"]]

    def traces(title):
        chart = page.get_by_role("img", name=title, exact=True)
        return {trace["name"]: trace for trace in chart.evaluate("chart => chart.data")}

    with opened(demo, "firms.html") as page:
        draw_charts(go_to_firm(page, firm["firm_id"]))
        stressed = own("stressed_firm_years").query("horizon > 0").set_index("scenario")
        then = stressed.query("horizon == @worst.horizon")["pd"].map(is_shown)
        verdict = page.inner_text("#verdict")
        assert f"is at risk today, with a PD of {is_shown(firm['pd'])}" in verdict
        assert f"at {then['adverse']} against {then['baseline']} in the baseline" in verdict
        assert page.is_visible("#recovery") == (stressed.loc["adverse", "pd"] < firm["pd"]).any()
        assert firm["reason"] in page.inner_text("#listing")

        years = own("firm_years").sort_values("fiscal_year")
        accounts = {name: values[0] for name, *values in cells(page, "#accounts")}
        scale = 1000 if "thousands" in page.inner_text("#accounts th >> nth=0") else 1
        for name, column in {"Net profit": "annual_net_profit", "Equity": "equity"}.items():
            assert years[column].iloc[-1] / scale == amount(accounts[name])
        cover = accounts["Interest cover"].replace("\N{MINUS SIGN}", "-")
        assert cover == f"{years['interest_cover'].iloc[-1]:,.2f}"
        pds = demo["firm_pds"].query("is_champion and sector == @firm.sector")
        drawn = traces("PD")
        for name, rows in {
            "This firm": own("firm_pds").query("is_champion"),
            "Sector's median": pds,
        }.items():
            medians = 100 * rows.groupby("fiscal_year")["pd"].median()
            points = pd.Series(drawn[name]["y"], drawn[name]["x"]).dropna()
            assert list(points) == pytest.approx(list(medians[points.index]), abs=0.001)

        drivers = own("pd_drivers").dropna(subset="explanation").sort_values("driver_rank")
        assert {(row[0], row[3][0], row[3][2:]) for row in cells(page, "#drivers")} == {
            (name, "\N{MULTIPLICATION SIGN}" if by > 0 else "÷", f"{math.exp(abs(by)):.2f}")
            for name, by in zip(drivers["label"], drivers["contribution"], strict=True)
        }

        signals = own("warning_signals").query("fiscal_year == @firm.fiscal_year")
        signals = signals.query("indicator != 'joint'").sort_values("indicator")
        for row, signal in zip(cells(page, "#signals"), signals.itertuples(), strict=True):
            assert row[3].startswith("On" if signal.is_signal else "Off")
            assert signal.threshold == amount(row[2].split()[1].rstrip("*"))
            assert "worst" in row[1] if signal.is_worst_case else signal.value == amount(row[1])

        for scenario in ("adverse", "baseline"):
            fan, path = traces(scenario.title()), stressed.loc[scenario]
            today = [firm["pd"]]
            edge = pd.Series([*today, *path["pd_p90"], *path["pd_p10"][::-1], *today])
            assert fan["8 in 10 draws"]["y"] == pytest.approx(list(100 * edge), abs=0.001)
            assert fan["Mean PD"]["y"][1:] == pytest.approx(list(100 * path["pd"]), abs=0.001)

        loans = own("loan_losses").set_index(["lender_id", "scenario", "horizon"])
        rows = cells(page, "#lenders")
        assert len(rows) == borrowers[firm["firm_id"]]
        for lender, exposure, chance, stage, *losses in rows:
            today = loans.loc[lender, "baseline", 0]
            assert today["exposure"] == amount(exposure) and chance == is_shown(today["pd"])
            assert int(stage) == 1 + today["stage_2_share"] + 2 * today["stage_3_share"]
            keys = [("baseline", 0), ("baseline", worst["horizon"]), ("adverse", worst["horizon"])]
            expected = [loans.loc[(lender, *key), "expected_credit_loss"] for key in keys]
            assert expected == [amount(loss) for loss in losses]

        assert page.pdf().startswith(b"%PDF")
        page.set_viewport_size({"width": 380, "height": 700})
        page.reload()
        shows(page, firm["firm_id"])
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_firm_that_is_gone_or_in_default_is_said_to_be_so(demo):
    known, listed = demo["dim_firms"], demo["watchlist"]
    failed = demo["default_labels"].query("definition == 'insolvency' and is_default == True")
    stopped = known.query("last_year == 2015 and firm_id not in @failed.firm_id")
    stopped = stopped[~stopped["firm_id"].isin(demo["quarantined_filings"]["firm_id"])]
    cases = {
        "cannot be judged: its last accounts are of fiscal 2015": stopped,
        "cannot be judged: it entered insolvency proceedings in 2016": failed.query(
            "year == 2016"
        ).merge(known.query("last_year == 2015")),
        "already in insolvency proceedings": listed.query("is_insolvent"),
        "already in default": listed.query("is_in_default and not is_insolvent"),
    }
    with opened(demo, "firms.html") as page:
        for words, rows in cases.items():
            go_to_firm(page, rows["firm_id"].iloc[0])
            assert words in page.inner_text("#verdict")
            assert page.is_visible("#stress") == (words == "already in default")
        # The last of them is in arrears, which most firms get out of, even in a recession.
        assert "does not mean that the scenario helps" in page.inner_text("#recovery")


def test_a_gap_in_a_safe_firms_accounts_is_never_shown_as_safety(odd):
    with opened(odd, "firms.html") as page:
        search(page)
        assert set(ids(page, "#unjudged")) == {BLANK_INTEREST, NO_SALES}
        assert set(ids(page, "#ranked")) == set(ODD_IDS) - {BLANK_INTEREST, NO_SALES}
        assert "2 firms that cannot be judged" in page.inner_text(".answer")
        for firm_id, why in {
            BLANK_INTEREST: "financial costs",
            NO_SALES: "sales, debt or cash",
        }.items():
            verdict = go_to_firm(page, firm_id).inner_text("#verdict")
            assert f"cannot be judged in full: its accounts give no figure for {why}, so" in verdict
            assert "not at risk" not in verdict
        assert not page.is_visible("#stress")
        signals = {row[0]: row[3] for row in cells(go_to_firm(page, NO_SIGNAL), "#signals")}
        assert signals["Net profit to sales"].startswith("Unknown")


def test_any_id_leads_from_the_list_to_its_own_page_and_stays_text(odd):
    with opened(odd, "firms.html", width=380) as page:
        links = search(page).locator("#finder td a").evaluate_all("all => all.map(a => a.href)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        for link, firm_id in zip(links, ids(page), strict=True):
            page.goto(link)
            shows(page, firm_id)
            assert not page.locator("main img, h1 *").count()
            assert page.title().startswith(ODD_NAMES.get(firm_id, "Synthetic firm"))
        assert len(links) == len(ODD_IDS)
    names = {path.stem.split("-")[0] for path in (odd / "assets" / "firms").glob("*-*")}
    assert names == {"list", "firms"}


def test_the_search_ignores_case_and_accents_and_works_by_keyboard(odd):
    with opened(odd, "firms.html") as page:
        for words, found in {
            "LODZ acucar orsted": ["7"],
            "οδός газ": ["17"],
            "株式": ["株式会社"],
            "</SCRIPT": [ODD_IDS[0]],
            ".*": [],
        }.items():
            assert ids(search(page, q=words)) == found
        assert page.inner_text("#found") == "No firm matches."

        page.fill("header [name=q]", "orsted")
        page.keyboard.press("Enter")
        expect(page.locator("#search [name=q]")).to_have_value("orsted")
        expect(page.locator("#search [name=q]")).to_be_focused()
        page.fill("#search [name=q]", "7")
        assert ids(page)[0] == "7" and "17" in ids(page)
        second = ids(page)[1]
        for key in ("ArrowDown", "ArrowDown", "Enter"):
            page.keyboard.press(key)
        shows(page, second).go_back()
        expect(page.locator("#search [name=q]")).to_be_focused()
        page.keyboard.press("Enter")
        shows(page, "7")
        page.focus(".skip")
        page.keyboard.press("Enter")
        assert page.url.endswith("#7")


def test_back_and_forward_move_between_firms_and_an_unknown_id_is_said_to_be_so(odd):
    with opened(odd, "firm.html") as page:
        expect(page.locator("h1")).to_have_text("No such firm")
        go_to_firm(go_to_firm(page, "7"), "null").go_back()
        shows(page, "7").go_forward()
        shows(page, "null")
        for unknown in ("!", "8", "100%"):
            visit(page, f"firm.html#{unknown}")
            expect(page.locator(".answer")).to_contain_text(f"no firm with the id “{unknown}”")

        # A page that is left open must not mix the files of two builds.
        page.evaluate("run.stamp = 'of an earlier build'")
        visit(page, "firm.html#null")
        expect(page.locator(".answer")).to_contain_text("Reload this page")
