"""Small invented cases. Each firm is named after its case, so that one build serves them all."""

import shutil

import pandas as pd
import pytest

from running import firmstress_build, write_files

FILES = {
    "statements/filed.csv": """
        firm_id,period_end,filed_on,is_comparative,total_assets,total_liabilities,equity,sales,staff
        restated,2020-12-31,2021-03-01,,100,60,40,200,5
        restated,2020-12-31,2021-09-01,,110,60,50,190,6
        amended,2020-12-31,2021-03-01,,100,60,40,200,5
        amended_assets,2020-12-31,2021-03-01,,100,60,40,200,
        badly_amended,2020-12-31,2021-03-01,,100,60,40,200,
        corrected,2020-12-31,2021-03-01,,-100,60,40,200,
        corrected,2020-12-31,2021-04-01,,100,60,40,200,
        never_filed,2021-12-31,2022-03-01,no,120,60,60,220,
        never_filed,2020-12-31,2022-03-01,yes,100,60,40,200,
        compared,2020-12-31,2021-03-01,no,100,60,40,200,
        compared,2020-12-31,2021-06-01,yes,100,60,40,150,
        halves,2019-12-31,,,100,60,40,1200,
        halves,2020-06-30,,,100,60,40,500,
        halves,2020-12-31,,,105,60,45,700,
        short_year,2019-12-31,,,100,60,40,1200,
        short_year,2020-06-30,,,100,60,40,600,
        short_year,2021-06-30,,,100,60,40,1200,
        later_year_end,2019-06-30,,,100,60,40,1200,
        later_year_end,2020-06-30,,,100,60,40,1200,
        later_year_end,2020-12-31,,,100,60,40,600,
        rivals,2020-12-31,,,100,60,40,200,
        rivals,2020-12-31,,,100,60,40,300,
        two_files,2020-12-31,,,100,60,40,,
        undated,2020-12-31,,,100,60,40,200,
        undated,2021-12-31,,,100,60,40,200,
    """,
    "statements/lines.csv": """
        firm_id,fiscal_year,filed_on,sales,total_assets,equity
        amended,2020,2021-09-01,250,,
        amended_assets,2020,2021-09-01,,130,
        badly_amended,2020,2021-09-01,,,99
        two_files,2020,,200,,
    """,
    "statements/groups.csv": """
        firm_id,fiscal_year,is_consolidated,total_assets,total_liabilities,sector,industry_code
        both,2019,false,100,60,Comercio al por Mayor,
        both,2019,true,900,600,,
        both,2020,true,900,600,,
        group_only,2020,true,900,600,,I5611
        own_code,2020,,100,60,,4711
    """,
    "sector_map.csv": """
        your_sector,industry_code,sector
        COMERCIO AL POR MAYOR,,commerce
        ,47,retail
    """,
    "waivers.csv": """
        expectation,comment
        filings.few_are_quarantined,These cases are faulty on purpose
    """,
    "firm_events.csv": """
        firm_id,event_date,event
        restated,2020-12-31,insolvency
        undated,2021-12-31,insolvency
    """,
}
LATE = {
    "statements/late.csv": """
        firm_id,period_end,filed_on,total_assets,total_liabilities,sales
        restated,2019-12-31,2022-05-01,50,30,95
    """
}
UP_TO_CORE = [
    "--",
    "--select",
    "+firm_years",
    "+default_labels",
    "--indirect-selection",
    "cautious",
]
MARTS = ["firm_years", "default_labels", "filings", "restatements", "vintage_counts"]


def build_in(folder, files, *words):
    write_files(folder / "data", files)
    return firmstress_build(folder / "out", "--data", "data", *words, *UP_TO_CORE).succeeded()


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return build_in(tmp_path_factory.mktemp("vintages"), FILES | LATE)


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    """As known before the September filings, with the other choices reversed."""
    settings = "{as_of: 2021-07-31, use_restated_figures: true, statement_basis: consolidated}"
    return build_in(tmp_path_factory.mktemp("earlier"), FILES, "--vars", settings)


def years(build, firm):
    return build.table("firm_years").query("firm_id == @firm").set_index("fiscal_year")


def fates(build, firm):
    rows = build.table("filings").query("firm_id == @firm")
    return list(rows["reason"].fillna("kept"))


def revisions(build, firm):
    rows = build.table("restatements").query("firm_id == @firm")
    return rows[["account", "previous_value", "restated_value", "is_applied"]].to_numpy().tolist()


def test_the_latest_filing_wins_and_the_revision_is_reported(build):
    assert years(build, "restated").loc[2020, ["total_assets", "sales", "staff"]].tolist() == [
        110,
        190,
        6,
    ]
    assert revisions(build, "restated") == [
        ["equity", 40, 50, True],
        ["sales", 200, 190, True],
        ["total_assets", 100, 110, True],
    ]
    assert "<td>restated</td><td>sales</td>" in build.report("2020.html")


def test_as_of_rebuilds_what_was_known_then(earlier):
    assert years(earlier, "restated").loc[2020, "total_assets"] == 100
    assert years(earlier, "never_filed").empty
    assert list(years(earlier, "undated").index) == [2020]
    labels = earlier.table("default_labels").set_index(["firm_id", "year"])["is_default"]
    assert labels["restated", 2020] and pd.isna(labels["undated", 2021])


def test_comparatives_fill_a_year_that_was_never_filed(build):
    rows = years(build, "never_filed")
    assert rows["is_comparative"].to_dict() == {2020: True, 2021: False}
    assert rows.loc[2021, "sales_to_lagged_assets"] == 2.2


def test_comparatives_displace_a_years_own_filing_only_on_request(build, earlier):
    assert years(build, "compared").loc[2020, "sales"] == 200
    assert revisions(build, "compared") == [["sales", 200, 150, False]]
    assert years(earlier, "compared").loc[2020, ["sales", "is_comparative"]].tolist() == [
        150,
        False,
    ]
    assert revisions(earlier, "compared") == [["sales", 200, 150, True]]


def test_an_amendment_leaves_the_other_lines_standing(build):
    lines = ["total_assets", "equity", "sales"]
    assert years(build, "amended").loc[2020, [*lines, "staff"]].tolist() == [100, 40, 250, 5]
    assert years(build, "amended_assets").loc[2020, lines].tolist() == [130, 70, 200]
    assert years(build, "two_files").loc[2020, lines].tolist() == [100, 40, 200]


def test_a_faulty_amendment_is_refused_and_a_corrected_filing_is_not(build):
    assert fates(build, "badly_amended") == ["kept", "unbalanced"]
    assert years(build, "badly_amended").loc[2020, "equity"] == 40
    assert fates(build, "corrected") == ["later_filing", "kept"]
    assert fates(build, "rivals") == ["conflicting_duplicate"] * 2


@pytest.mark.parametrize(
    ("firm", "filed"), [("halves", 700), ("short_year", 600), ("later_year_end", 600)]
)
def test_a_short_period_is_one_annual_row_and_no_collapse_in_sales(build, firm, filed):
    rows = years(build, firm)
    assert rows.loc[2020, ["period_months", "sales"]].tolist() == [6, filed]
    assert (rows["annual_sales"] == 1200).all()
    assert (rows["sales_growth"].iloc[1:] == 0).all()


def test_a_firm_keeps_one_basis_in_all_its_years(build, earlier):
    assert years(build, "both")["total_assets"].to_dict() == {2019: 100}
    assert years(build, "group_only")["is_consolidated"].to_dict() == {2020: True}
    assert years(earlier, "both")["total_assets"].to_dict() == {2019: 900, 2020: 900}


def test_sectors_come_from_the_users_map_or_the_industry_code(build):
    sectors = [years(build, firm)["sector"].item() for firm in ("both", "group_only", "own_code")]
    assert sectors == ["commerce", "restaurants", "retail"]


def test_rows_in_are_rows_kept_superseded_and_quarantined(build):
    written = [text for name, text in (FILES | LATE).items() if name.startswith("statements")]
    counts = build.table("vintage_counts").sum()
    assert counts["received"] == sum(len(text.strip().splitlines()) - 1 for text in written)
    assert counts["received"] == counts["kept"] + counts["superseded"] + counts["quarantined"]
    assert counts["kept"] == len(build.table("firm_years"))
    assert counts["quarantined"] == 3


def test_a_late_filing_and_a_second_copy_give_the_same_as_a_build_from_scratch(
    build, earlier, tmp_path
):
    shutil.copytree(earlier.out, tmp_path / "out")
    copy = {"statements/filed (1).csv": FILES["statements/filed.csv"]}
    rebuilt = build_in(tmp_path, FILES | LATE | copy)
    assert years(rebuilt, "restated").loc[2020, "sales_to_lagged_assets"] == 190 / 50
    for mart in MARTS:
        pd.testing.assert_frame_equal(rebuilt.table(mart), build.table(mart), obj=mart)
