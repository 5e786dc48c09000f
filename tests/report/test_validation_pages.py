"""The validation pages: their figures against other marts, and their conduct on partial data."""

import re

import duckdb
import numpy as np
import pytest
from sklearn.metrics import log_loss, roc_auc_score

from browser import draw_charts, opened
from firmstress.report import validation
from firmstress.report.frame import Masthead, write_pages
from firmstress.report.marts import Marts
from rendered import pages_in

METHODS = (
    "Annual PDs",
    "Stress test",
    "Early warning",
    "Hazard models",
    "Monthly PDs",
    "Term structures",
)
ODD_NAME = "<a href='x'>Ñu</a></script> 100% \"d'or\""
# What every build has, however little data it is given.
RUN_MARTS = ("run_settings", "run_coverage", "dim_scenarios", "headlines")


def close_to(expected):
    """Charts keep six digits."""
    return pytest.approx(dict(expected), rel=1e-5, abs=1e-9)


@pytest.fixture(scope="module")
def pages(demo):
    return pages_in(demo.out / "reports")


def render_changed(demo, folder, change):
    """Render the pages after `change(mart, types of its columns)` has given each mart's query."""
    (folder / "marts").mkdir()
    for path in (demo.out / "marts").glob("*.parquet"):
        rows = duckdb.read_parquet(str(path))
        query = change(path.stem, dict(zip(rows.columns, map(str, rows.types), strict=True)))
        if query is None or path.stem in RUN_MARTS:
            (folder / "marts" / path.name).write_bytes(path.read_bytes())
        else:
            rows.query("mart", query).write_parquet(str(folder / "marts" / path.name))
    reports = folder / "reports"
    write_pages(validation.pages(Marts(folder / "marts")), Masthead("", True), reports)
    return reports


def test_the_overview_judges_the_champion_as_its_firms_pds_do(demo, pages):
    tested = demo["firm_pds"].query("sample == 'out_of_time'")
    ours, plain = tested.query("is_champion"), tested.query("model == 'logit_1'")
    outcome = ours["outcome"].astype(int)
    auc, score, *_ = pages["Validation"]["This run against each benchmark"].rows
    assert auc[1] == f"{roc_auc_score(outcome, ours['pd']):.3f}"
    assert auc[2] == f"{roc_auc_score(plain['outcome'].astype(int), plain['pd']):.3f}"
    assert score[1] == f"{log_loss(outcome, ours['pd']):.4f}"
    assert score[2] == f"{log_loss(outcome, np.full(len(ours), outcome.mean())):.4f}"
    assert score[4] == "This run"
    chart = pages["Validation"]["The champion's mean PD and the default rate"]
    by_outcome_year = ours.groupby(ours["fiscal_year"] + 1)["pd"].mean()
    assert chart.points("Mean PD") == close_to(100 * by_outcome_year)


@pytest.mark.parametrize(
    ("factor", "verdict", "winner"),
    [
        (1.05, "better than", "This run"),
        (1.2, "about as well as", "About equal"),
        (0.5, "worse than", "The benchmark"),
    ],
)
def test_the_overview_says_plainly_who_foretold_defaults_better(
    demo, tmp_path, factor, verdict, winner
):
    predicted = f"observed * if(forecast = 'no_change', 0.8, {factor})"
    backtests = f"""select * replace ({predicted} as predicted, {predicted} - observed as error)
        from mart where indicator = 'default_rate'"""
    reports = render_changed(
        demo,
        tmp_path,
        lambda mart, _: backtests if mart == "stress_backtests" else "from mart limit 0",
    )
    assert f"foretold defaults {verdict} assuming" in (reports / "validation.html").read_text(
        "utf-8"
    )
    (row,) = pages_in(reports)["Validation"]["This run against each benchmark"].rows
    assert row[1:] == [f"{abs(factor - 1):.0%}", "20%", "No change", winner]


def test_a_borrowed_pd_is_called_so_and_judged_on_the_outcomes_that_there_are(demo, tmp_path):
    def borrow(_, types):
        if "is_champion" not in types:
            return "from mart limit 0"
        return "select * replace (true as is_champion) from mart where model = 'reference'"

    reports = render_changed(demo, tmp_path, borrow)
    assert "Its ranking is borrowed" in (reports / "validation.html").read_text("utf-8")
    tested = demo["firm_pds"].query("model == 'reference' and sample == 'out_of_time'")
    auc, score = pages_in(reports)["Validation"]["This run against each benchmark"].rows
    expected = roc_auc_score(tested["outcome"].astype(int), tested["pd"])
    assert auc[1:4] == [f"{expected:.3f}", "0.500", "Chance"]
    # Its level is that of bankruptcies, and the demo counts arrears.
    assert score[4] == "The benchmark"


def test_every_chart_and_each_of_its_views_has_units_and_a_note(pages):
    charts = [block for page in METHODS for block in pages[page].values() if block.views]
    assert len(charts) > 40
    for chart in charts:
        assert chart.note
        for view in chart.views.values():
            assert all(view["layout"][axis]["title"]["text"] for axis in ("xaxis", "yaxis"))


def test_the_confusion_matrix_has_the_recall_of_its_classifier(demo, pages):
    records = demo["classifier_performance"].query("model == 'ridge' and sample == 'out_of_time'")
    half, tuned = 100 * records.set_index("cutoff").loc[["half", "tuned"], "recall"]
    view = pages["Annual PDs"]["Confusion matrices"].views["Ridge"]
    defaulted = view["layout"]["yaxis"]["ticktext"].index("Defaulted")
    verdicts = [tick.replace("<br>", " ") for tick in view["layout"]["xaxis"]["ticktext"]]
    cells = dict(zip(verdicts, view["data"][0]["z"][defaulted], strict=True))
    assert cells["Flagged at 0.5"] == pytest.approx(half, rel=1e-5)
    assert cells["Not flagged, tuned"] == pytest.approx(100 - tuned, rel=1e-5)


def test_the_gdp_that_a_scenario_costs_compounds_its_growth(demo, pages):
    growth = demo["scenario_values"].query("variable == 'gdp_growth' and horizon > 0")
    levels = (1 + growth.pivot(index="year", columns="scenario", values="value") / 100).cumprod()
    drawn = pages["Stress test"]["The GDP that each scenario costs"].points("Adverse")
    assert drawn == close_to(100 * (levels["adverse"] / levels["baseline"] - 1))


def test_the_sectors_debts_add_up_to_all_debt(demo, pages):
    chart = pages["Early warning"]["Firms' debt, by sector"]
    assert chart.views[""]["layout"]["yaxis"]["title"]["text"] == "Debt, million"
    total = demo["firm_years"].query("fiscal_year == 2020")["financial_debt"].sum()
    drawn = sum(chart.points(name)[2020] for name in chart.traces())
    assert drawn == pytest.approx(total / 1e6, rel=1e-5)


def test_next_years_default_rate_is_a_density_around_the_mean_pd(demo, pages):
    pds = demo["firm_pds"].query("model == 'hazard_frailty' and sample == 'latest'")["pd"]
    curve = pages["Hazard models"]["Next year's default rate"].traces()["The year is unknown"]
    rates, density = np.array(curve["x"]), np.array(curve["y"])
    assert np.trapezoid(density, rates) == pytest.approx(1, abs=0.01)
    assert np.trapezoid(rates * density, rates) == pytest.approx(100 * pds.mean(), rel=0.01)


def test_the_portfolios_drawn_are_those_that_kupiecs_test_counts(pages):
    hazard = pages["Hazard models"]
    chart = hazard["Each portfolio's value at risk, and what happened"]
    for model, portfolios, breaches, _ in hazard["Breaches of the 95% value at risk"].rows:
        _, *dots = chart.views[model]["data"]
        pairs = [pair for each in dots for pair in zip(each["x"], each["y"], strict=True)]
        assert len(pairs) == int(portfolios)
        assert sum(seen > limit for limit, seen in pairs) == int(breaches)


def test_the_projected_pd_continues_the_past_and_its_change_is_from_the_last_year(demo, pages):
    term = pages["Term structures"]
    levels = term["The median PD, past and projected"]
    past, adverse = (levels.points(name, "Listed firms") for name in ("Observed", "Adverse"))
    assert adverse["2024-12-31"] == pytest.approx(past["2024-12-31"], rel=1e-3)
    months = demo["risk_factors"].query("basis == 'market'").groupby("month")["median_pd"].first()
    change = term["The change in the median PD"].points("Adverse", "Listed firms")[24]
    expected = 100 * adverse["2026-12-31"] - 10_000 * months.iloc[-12:].mean()
    assert change == pytest.approx(expected, rel=1e-4)


def test_a_ratio_is_labelled_by_what_it_divides_and_not_as_leverage(demo):
    text = "".join(path.read_text("utf-8") for path in demo.out.glob("reports/validation*.html"))
    assert "Total assets to equity" in text and "Debt to assets" in text
    assert "Leverage" not in text


def test_the_thresholds_shown_are_those_that_the_watchlist_used(demo, pages):
    applied = demo["warning_signals"].query("fiscal_year == 2024 and indicator == 'leverage'")
    record = demo["signal_performance"].query("sector == 'all' and indicator == 'leverage'")
    table = pages["Early warning"]["Thresholds applied, and their record out of sample"]
    (cells,) = (row for row in table.rows if row[0] == "Total assets to equity")
    lowest, highest = applied["threshold"].agg(["min", "max"])
    assert cells[1] == f"Above {lowest:.3g} to {highest:.3g}, by sector"
    assert cells[2] == f"{applied['is_signal'].sum():,}"
    assert cells[4] == f"{record['caught'].sum() / record['distressed'].sum():.1%}"


def test_with_empty_marts_there_is_no_page_for_a_method(demo, tmp_path):
    reports = render_changed(demo, tmp_path, lambda *_: "from mart limit 0")
    assert not set(METHODS) & set(pages_in(reports))


def without_figures(_, types):
    blanks = [f'null::double as "{name}"' for name, kind in types.items() if kind == "DOUBLE"]
    return f"select * replace ({', '.join(blanks)}) from mart limit 2000" if blanks else None


def of_one_year_and_sector(_, types):
    years = [
        f"{name} = 2020"
        for name in ("year", "fiscal_year", "origin")
        if types.get(name) == "INTEGER"
    ]
    sectors = ["sector in ('all', 'mining')"] * ("sector" in types)
    return f"from mart where {' and '.join(['true', *years, *sectors])} limit 2000"


@pytest.mark.parametrize("change", [without_figures, of_one_year_and_sector])
def test_partial_marts_give_pages_with_no_broken_figure(demo, tmp_path, change):
    reports = render_changed(demo, tmp_path, change)
    assert pages_in(reports)["Validation"]
    for path in reports.glob("*.html"):
        assert not re.search(r"\b(nan|None|NaN)\b|&lt;NA", path.read_text("utf-8")), path.name


def test_a_selector_redraws_by_keyboard_and_a_sectors_name_stays_text(demo, tmp_path):
    def rename(mart, types):
        if not mart.startswith(("sector_s", "regression_coefficients")):
            return "from mart limit 0"
        name = ODD_NAME.replace("'", "''")
        return f"select * replace (if(sector = 'mining', '{name}', sector) as sector) from mart"

    mining = demo["sector_sales_cycles"].query("sector == 'mining'").sort_values("year")
    with opened(render_changed(demo, tmp_path, rename), "validation_stress.html") as page:
        draw_charts(page)
        figure = page.locator("figure:has(h3:text-is('Sales growth and GDP growth'))")
        figure.get_by_label("Sector").focus()
        for _ in range(figure.locator("option").all_text_contents().index(ODD_NAME)):
            page.keyboard.press("ArrowDown")
        drawn = figure.locator(".chart").evaluate("chart => chart.data[0].y")
        assert drawn == pytest.approx(list(100 * mining["mean_log_sales_change"]), rel=1e-5)
        assert ODD_NAME in page.locator(".ytick").all_text_contents()
        assert not page.locator("a[href=x], svg a").count()
