"""The one answer: the mart, and the console and workbook that read it."""

from contextlib import closing

import openpyxl
import pandas as pd
import pytest

from firmstress.report.headlines import Headlines
from firmstress.report.marts import Marts
from firmstress.report.summary import summarise
from lending import Warehouse
from marts import MARTS
from reasons import assert_in_the_users_words
from running import firmstress_build, write_files

KEYS = ["scenario", "horizon"]
# Cover is 5, 0.5 and 1.5, and unknown for the last two.
STATEMENTS = """
    firm_id,name,fiscal_year,total_assets,total_liabilities,sales,operating_profit,financial_costs,net_profit,cash,long_term_debt
    a,Sound,2024,1000,600,2000,100,20,60,80,400
    b,Failing \x1b[2J,2024,1000,4000,900,30,60,-900,10,300
    c,Thin,2024,1500,1300,1200,90,60,20,30,100
    d,Blank,2024,900,100,3100,300,,200,10,50
    e,Silent,2024,400,300,,,,,15,0
"""


@pytest.fixture(scope="module")
def few(tmp_path_factory):
    """Five firms, one year and no scenario."""
    folder = tmp_path_factory.mktemp("few")
    write_files(folder, {"data/statements.csv": STATEMENTS})
    return firmstress_build(
        folder / "out", "--data", "data", "--vars", "{workbook: true}"
    ).succeeded()


def test_each_figure_and_its_baseline_equal_the_source_mart(demo):
    firms = demo["stress_summary"].query("sector == 'all'").set_index(KEYS)
    cover = demo["debt_at_risk"].query("sector == 'all' and country == 'all'").set_index(KEYS)
    lenders = demo["lender_paths"].query("lender_id != 'all'").set_index(KEYS)
    sources = {
        "stress_summary": firms.eval("share_of_debt_at_risk = debt_at_risk / total_debt"),
        "debt_at_risk": cover.eval("firms_with_thin_cover = expected_firms_at_risk"),
        "lender_paths": demo["lender_paths"].query("lender_id == 'all'").set_index(KEYS),
        "bank_capital": demo["bank_capital"]
        .query("lender_id == 'all' and method == 'book_vasicek'")
        .set_index(KEYS),
    }
    is_below = lenders["capital_ratio"] < lenders["capital_requirement"]
    sources["lender_paths"]["lenders_below_requirement"] = is_below.groupby(KEYS).sum()
    rows = demo["headlines"]
    assert len(rows) == 13 * len(firms)
    for row in rows.itertuples():
        source = sources[row.source_mart][row.measure]
        assert row.value == source[row.scenario, row.horizon], row
        assert row.baseline_value == source["baseline", row.horizon], row


def test_the_range_holds_the_quoted_figure_and_leaves_out_the_stylised_book(demo):
    answer = Headlines.of(demo["headlines"]).worst()["economic_capital"]
    books = demo["bank_capital"].query("lender_id == 'all' and scenario == 'adverse'")
    figures = books[books["horizon"] == answer.horizon].set_index("method")["economic_capital"]
    alike = figures[["book_vasicek", "book_frailty", "book_independent"]]
    assert (answer.methods_lowest, answer.methods_highest) == (alike.min(), alike.max())
    assert figures.min() < alike.min()


def test_the_worst_scenario_is_quoted_in_the_worst_year_for_firms_and_for_lenders(demo):
    paths = {
        ("usual", "mean_pd"): [0.5, 0.9, 0.9],
        ("mild", "mean_pd"): [0.5, 0.125, 0.25],
        ("deep", "mean_pd"): [0.5, 0.375, 0.25, 0.125],
        ("deep", "shortfall"): [0, 0, 8, 4],
        ("deep", "cumulative_impairment"): [0, 1, 2, 3],
        ("deep", "capital_ratio"): [None] * 4,
    }
    values = [
        {"scenario": scenario, "measure": measure, "horizon": horizon, "value": value}
        for (scenario, measure), path in paths.items()
        for horizon, value in enumerate(path)
    ]
    listed = [{"scenario": name, "is_baseline": name == "usual"} for name, _ in list(paths)[:3]]
    warehouse = Warehouse(demo).fill("headline_values", values).fill("dim_scenarios", listed)
    headlines = Headlines.of(warehouse.run("headlines")["headlines"])
    assert headlines.scenarios == ["usual", "mild", "deep"] and headlines.quoted_scenario == "deep"
    years = {name: row.fiscal_year for name, row in headlines.worst().items()}
    assert years == {"mean_pd": 2025, "cumulative_impairment": 2026, "shortfall": 2026}
    deep = [row for row in headlines.rows if (row.scenario, row.measure) == ("deep", "mean_pd")]
    assert [row.baseline_value for row in deep] == [0.5, 0.9, 0.9, None]


def test_without_a_scenario_today_is_the_answer_and_counts_only_whom_it_can_judge(few, graph):
    answer, pds = Headlines.of(few["headlines"]).worst(), few["watchlist"]["pd"]
    assert {(row.scenario, row.fiscal_year) for row in answer.values()} == {("observed", 2024)}
    assert answer["mean_pd"].value == pytest.approx(pds.mean())
    assert (answer["firms_at_risk"].value, answer["debt_at_risk"].value) == (1, 300)
    for measure, value in (("firms_with_thin_cover", 2), ("share_of_debt_with_thin_cover", 0.5)):
        assert (answer[measure].value, answer[measure].counted, answer[measure].left_out) == (
            value,
            3,
            2,
        )
    assert not {"capital_ratio", "shortfall", "cumulative_impairment"} & answer.keys()
    assert "leave out 2 firm(s)" in few.coverage("debt_at_risk")["reason"]
    assert_in_the_users_words(few["run_coverage"], graph)


def test_the_watchlist_says_why_a_firm_cannot_be_judged(few):
    assert few["watchlist"].set_index("name")["unjudged_reason"].dropna().to_dict() == {
        "Blank": "no financial_costs",
        # With no debt, it need not report interest.
        "Silent": "no sales, operating_profit, net_profit",
    }


def test_the_console_names_the_stages_the_firms_and_the_warnings_on_one_screen(few, graph):
    lines, said = few.printed.splitlines(), " ".join(few.printed.split())
    assert [line[:7] for line in lines[:10]] == [f"[{place:>2}/10]" for place in range(1, 11)]
    assert len(lines) <= 30 and all(line.isprintable() and line.isascii() for line in lines)
    assert max(map(len, lines[:-1])) <= 100 and lines[-1].endswith("index.html")
    assert not {name for name in graph.models if "_" in name} & set(said.split())
    for words in (
        "At risk in 2024: Failing",
        "Thin cover today: Failing [2J, Thin.",
        "2 firms cannot be judged in full: Blank (no financial_costs), Silent (no sales",
        "statements.is_complete: A filing lacks",
    ):
        assert words in said


def test_the_demos_answer_and_each_warning_fit_an_old_terminal(demo, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    with closing(Marts(demo.out / "marts")) as marts:
        said = summarise(marts, demo.out)
    *lines, _ = said.splitlines()
    assert len(lines) < 24 and max(map(len, lines)) < 80
    assert all(name in said for name in demo["quality_checks"].query("not passed")["expectation"])
    totals = demo["stress_summary"].query("sector == 'all' and scenario == 'adverse'")
    today, worst = totals.iloc[0], totals.loc[totals["mean_pd"].idxmax()]
    figures = [today["mean_pd"], worst["baseline_mean_pd"], worst["mean_pd"]]
    (line,) = (line for line in lines if "Mean probability" in line)
    assert line.split()[4:7] == [f"{each:.2%}" for each in figures]


def test_the_workbook_opens_with_the_headlines(few):
    path = few.out / "reports" / "summary.xlsx"
    sheet = openpyxl.load_workbook(path).active
    assert (sheet.title, sheet["A2"].value) == ("headlines", "Mean probability of default")
    assert sheet["D2"].number_format == "0.00%"
    written = pd.read_excel(path, engine="openpyxl")["value"]
    assert written.tolist() == pytest.approx(few["headlines"]["value"].tolist())


def test_dbts_overview_names_the_key_marts(graph):
    overview = graph.manifest.docs["doc.firmstress.__overview__"].block_contents
    named = {mart for mart in MARTS if f"model.firmstress.{mart})" in overview}
    assert named == {name for name, model in graph.models.items() if "key_mart" in model.tags}
    assert 6 <= len(named) <= 8
