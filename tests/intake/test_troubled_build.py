"""A whole build on files with several troubles."""

import re

import pandas as pd
import pytest

from running import LIGHT, firmstress_build, write_files
from saving import Shown, save

ACCOUNTS = (
    "total_assets total_liabilities sales operating_profit financial_costs net_profit cash "
    "long_term_debt"
)
FIRMS = {
    "Mill": ("Énergie", [1000, 600, 2000, 100, 20, 60, 80, 400]),
    "Yard": ("ENERGIE", [800, 500, 1000, 60, 15, 30, 40, 300]),
    "<b>Shop</b>": ("retail", [1500, 900, 1200, 150, 25, 90, 100, 500]),
}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("troubled")
    rows = [
        [firm, "2023/24", sector, "EUR", *(v * (-1 if at == 4 else 1) for at, v in enumerate(own))]
        for firm, (sector, own) in FIRMS.items()
    ]
    rows.append(
        [
            "Portfolio total",
            "2023/24",
            None,
            "EUR",
            *map(sum, zip(*(r[4:] for r in rows), strict=True)),
        ]
    )
    header = ["firm_id", "fiscal_year", "sector", "currency", *ACCOUNTS.split()]
    save(folder / "statements" / "home.ods", [header, *rows])
    abroad = ["Dock", 2024, "retail", "JPY", 90000, 50000, 70000, 9000, 1000, 5000, 4000, 20000]
    save(folder / "statements" / "abroad.dta", [header, abroad])
    scenario = [["scenario", "horizon", "sector", "sales_shock", "rate_shock"]]
    scenario += [
        ["Slump", 1, None, Shown(-0.05, "%"), Shown(0.03, "%")],
        ["slump", 1, "energie", -30],
    ]
    save(folder / "scenarios.xlsx", scenario)
    write_files(
        folder,
        {
            "currency_rates.csv": "currency,rate\nEUR,1\nJPY,0.01",
            "firms.csv": "firm_id\n<B>SHOP</B>",
            "loans.csv": "firm_id,as_of,days_past_due,lender_id,exposure\n"
            "Mill,2024-12-31,0,Big Bank,4\nYard,2024-12-31,0,BIG BANK,5",
        },
    )
    return firmstress_build(folder / "out", "--data", ".", "--vars", f"{{{LIGHT}}}").succeeded()


def test_the_figures_are_those_that_were_meant(build):
    stressed = build["stressed_firm_years"].query("scenario == 'Slump' and horizon == 1")
    found = stressed.set_index("firm_id").loc[["Mill", "Yard", "<b>Shop</b>", "Dock"]]
    assert len(stressed) == 4
    assert found["sales"].tolist() == pytest.approx([1400, 700, 1140, 665])
    # Four fifths of the debt of 400 cost 3 points more.
    assert found.loc["Mill", "financial_costs"] == pytest.approx(20 + 0.8 * 400 * 0.03)
    pd.testing.assert_series_equal(
        build.table("main_internal.core_loans").groupby("lender_id")["exposure"].sum(),
        pd.Series({"BIG BANK": 9.0}),
        check_names=False,
    )


def test_what_may_change_the_headline_is_on_the_console_and_atop_the_report(build):
    page = (build.out / "reports" / "index.html").read_text(encoding="utf-8")
    top = re.search(r'<aside(.*?)</aside>\s*<section id="scenario">', page, re.DOTALL)[1]
    for said in (
        "JPY are converted to EUR",
        "signs are turned round",
        "Portfolio total",
        "only in zeros",
    ):
        assert said in top and said in " ".join(build.printed.split())
    assert "&lt;b&gt;Shop" in top and "<b>" not in top
    warned = set(build["quality_checks"].query("not passed")["expectation"])
    assert {"inputs.units", "inputs.signs", "inputs.rows", "inputs.keys"} <= warned
    assert "3% is 3" in build.coverage("input_notes_on_units")["reason"]
