"""Macro history and scenarios, as their publishers give them."""

import io
import re
import shutil
import zipfile

import duckdb
import pandas as pd
import pytest

from firmstress.check.rehearsal import Rehearsal
from firmstress.intake import Log, find_files, match_headers
from firmstress.intake.manifest import file_list
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from macro_files import WEO_FOOTER, fed, fred, weo, world_bank
from reading import Checked
from running import firmstress_build, real_data, write_files

STATEMENTS = "firm_id,fiscal_year,total_assets,total_liabilities\na,2023,100,50\n"
BASELINE, ADVERSE = "Supervisory Baseline", "Supervisory Severely Adverse"
HISTORY = fed("Actual", 2021, quarters=12)
GROWTH = ("Gross domestic product, constant prices", "Percent change")
CHILE = world_bank(
    {
        ("Chile", "CHL", "NY.GDP.MKTP.KD.ZG"): [1, 2, ""],
        ("Chile", "CHL", "PA.NUS.FCRF"): [700, 800, 900],
        ("Chile", "CHL", "NY.GDP.MKTP.CN"): [4e9, 5e9, 6e9],
    }
)
OUTLOOK = weo(
    {
        ("Chile", *GROWTH): ["2.500", "3.000", "4.000", "5.000"],
        ("Côte d'Ivoire", *GROWTH): ["n/a", "6.000", "7.000", "8.000"],
        ("Côte d'Ivoire", "Employment", "Persons"): ["1,234.500", "1,300", "--", "n/a"],
    }
)
MONTHS = pd.date_range("2022-01-01", periods=24, freq="MS")
QUARTERS = pd.date_range("2020-10-01", periods=13, freq="QS")


class Read:
    """Runs the reader, and only those models that a test asks for, from the starting year."""

    def __init__(self, folder, files, start=2023, **settings):
        for name, content in ({"statements.csv": STATEMENTS} | files).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        session, self._log, checked = duckdb.connect(), Log(), Settings(**settings)
        self.files = find_files(session, folder, checked)
        matched = match_headers(session, self.files, checked, self._log)
        self._log.stop_on_problems()
        self._models = Rehearsal(session)
        self._models.put("settings", checked.to_table())
        self._models.put("source_files", file_list(session, self.files, matched, self._log))
        self._models.put("stg_start_year", session.sql(f"select {start} as start_year"))
        self._models.put("run_scope", session.sql(f"select {start} as stress_start_year"))
        self._models.put("stg_sectors", session.sql("select 'all' as sector"))

    def history(self, variable):
        rows = self._models.ref("core_annual_macro").filter(f"variable = '{variable}'")
        return dict(rows.select("year", "value").fetchall())

    def paths(self, variable):
        rows = self._models.ref("stress_written_values").filter(f"variable = '{variable}'")
        paths = rows.aggregate("scenario, list(round(value, 6) order by horizon)")
        return dict(paths.fetchall())

    def said(self, level, *models):
        """What the reader says, and these models of notices."""
        notices = list(self._log.notices)
        for name in models:
            notices += self._models.ref(f"notices_of_{name}").fetchall()
        return "\n".join(finding for own, _, finding in notices if own == level)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_check_takes_the_feds_tables_by_content_and_says_so(tmp_path):
    files = {"macro.csv": HISTORY, "scenarios/Baseline.csv": fed(ADVERSE, 2024, index=50)}
    found = Checked(
        tmp_path, files | {"statements.csv": STATEMENTS, "x/y.csv": fed(BASELINE, 2024)}
    )
    assert not found.problems and not found.warnings
    assert (
        "macro.csv is read as the Federal Reserve's history for 2021 Q1 to 2023 Q4" in found.notes
    )
    assert found(
        "select scenario, variable, value from stg_scenarios where horizon = 1 and period = 1 "
        "and variable in ('stock_return', 'credit_spread') order by all"
    ) == [
        ("adverse", "credit_spread", 2),
        ("adverse", "stock_return", -50),
        ("baseline", "credit_spread", 2),
        ("baseline", "stock_return", 0),
    ]
    # The `scenarios` selector lets only these change.
    names = {file.source_file for file in found.found.files if file.input_name == "fed_scenarios"}
    assert names == {"scenarios/Baseline.csv", "x/y.csv"}


def test_several_years_give_distinct_scenarios_one_baseline_and_the_latest_history(tmp_path):
    files = {
        "old.csv": fed("Actual", 2021, quarters=12, rate=9),
        "revised.csv": fed("Actual", 2021, quarters=16, rate=1),
        "a.csv": fed(BASELINE, 2024, rate=1),
        "b.csv": fed(BASELINE, 2025, rate=2),
        "b again.csv": fed(BASELINE, 2025, rate="2.0"),
        "c.csv": fed(ADVERSE, 2025, rate=3),
        "d.csv": fed(ADVERSE, 2025, rate=4),
        "e.csv": fed(ADVERSE, 2014, rate=5, first_quarter=4),
    }
    read = Read(tmp_path, files)
    assert read.paths("policy_rate") == {
        "baseline": [1] * 3,
        "baseline_2025": [2] * 3,
        "adverse_2025": [3] * 3,
        "adverse_2025_2": [4] * 3,
        "adverse_2015": [5] * 3,
    }
    assert set(read.history("policy_rate").values()) == {1}
    assert "revised.csv is used rather than old.csv" in read.said("note", "macro")
    assert "adverse_2025_2 (d.csv)" in read.said("warning", "fed_scenarios")


def test_the_users_scenarios_keep_their_names_and_the_feds_growth_its_basis(tmp_path):
    own = "scenario,horizon,gdp_growth\nCentral,1,1\nAdverse,1,-1\n"
    files = {"h.csv": HISTORY, "a.csv": fed(BASELINE, 2024), "b.csv": fed(ADVERSE, 2024, growth=0)}
    read = Read(tmp_path, files | {"scenarios.csv": own}, growth_basis="year_on_year")
    paths = read.paths("gdp_growth")
    assert set(paths) == {"Central", "Adverse", "fed_baseline", "fed_adverse"}
    levels = [1.02 ** (quarter / 4) for quarter in range(4)]
    assert paths["fed_adverse"][0] == pytest.approx(400 * levels[3] / sum(levels) - 100, abs=1e-6)


def test_a_scenario_far_from_its_year_says_how_far_rates_move(tmp_path):
    history = (
        fed("Actual", 2009, quarters=4, rate=0) + fed("Actual", 2010, 60, rate=5).split(")\n")[1]
    )
    read = Read(tmp_path, {"h.csv": history, "a.csv": fed(BASELINE, 2025, rate=4)}, start=2009)
    assert "policy_rate by +4.0 (as published, -1.0)" in read.said("warning", "fed_scenarios")


def test_a_scenario_without_its_history_runs_on_what_there_is_or_says_what_to_add(tmp_path):
    files = {"a.csv": fed(ADVERSE, 2026, index=40)}
    said = Read(tmp_path, files).said("warning", "fed_scenarios")
    assert "cannot run" in said and "Add its Historic Domestic" in said and "last level" in said

    files |= {"macro.csv": "year,gdp_growth\n2023,2\n", "b.csv": fed(BASELINE, 2026)}
    read = Read(tmp_path, files)
    assert read.paths("gdp_growth")["adverse"] == [2, 2, 2] and not read.paths("policy_rate")
    assert read.paths("stock_return")["adverse"] == [-60, 0, 0]
    assert "no policy_rate or credit_spread" in read.said("warning", "fed_scenarios")


def test_another_country_takes_neither_the_us_history_nor_its_rates(tmp_path):
    own = "year,gdp_growth,policy_rate\n2023,2,12\n"
    abroad = "Scenario Name,Date,Euro area real GDP growth\nActual,2023 Q1,1\n"
    files = {"macro.csv": own, "h.csv": HISTORY, "a.csv": fed(ADVERSE, 2024), "i.csv": abroad}
    read = Read(tmp_path, files, macro_country="Brazil")
    assert read.history("gdp_growth") == {2023: 2} and not read.history("credit_spread")
    assert read.paths("gdp_growth") and not read.paths("policy_rate")
    said = read.said("warning", "fed_scenarios")
    assert "h.csv is of the United States" in said and "i.csv is one of the" in said
    assert "The downloads are of United States" in Read(tmp_path, {}).said("warning")


def test_a_world_bank_zip_gives_known_and_mapped_series_only(tmp_path):
    members = {"Metadata_Country_API_CHL.csv": '"Country Code","Region",\n', "API_CHL.csv": CHILE}
    mapping = "input,your_column,column,multiplier\nmacro,NY.GDP.MKTP.CN,nominal_gdp,1e-6\n"
    files = {"macro/a.zip": zipped(members), "macro/Metadata_Country_API_CHL.csv": "a,b\n"}
    assert not Read(tmp_path, files).history("nominal_gdp")
    read = Read(tmp_path, {"column_map.csv": mapping})
    assert read.history("gdp_growth") == {2021: 1, 2022: 2}
    assert read.history("nominal_gdp") == pytest.approx({2021: 4000, 2022: 5000, 2023: 6000})
    assert "no gdp_growth for the whole of 2023" in read.said("warning", "macro")


@pytest.mark.parametrize(
    ("encoding", "marks"), [("utf-16-le", ".,"), ("utf-16", ",."), ("cp1252", ".,")]
)
def test_the_imfs_estimates_are_the_baseline_and_never_history(tmp_path, encoding, marks):
    text = re.sub(r"[.,](?=\d)", lambda mark: marks[mark[0] == ","], OUTLOOK)
    mapping = "input,your_column,column\nmacro,Employment,employment\n"
    files = {"macro.xls": text.encode(encoding), "column_map.csv": mapping}
    read = Read(tmp_path, files, macro_country="cote d'ivoire")
    assert read.history("gdp_growth") == {2023: 6}
    assert read.history("employment") == {2022: 1234.5, 2023: 1300}
    assert read.paths("gdp_growth") == {"baseline": [7, 8]}


def test_the_imfs_baseline_goes_by_calendar_year_and_gives_way_to_any_other(tmp_path):
    files = {"w.xls": OUTLOOK, "scenarios.csv": "scenario,horizon,gdp_growth\nbad,1,0\nbad,2,0\n"}
    read = Read(tmp_path, files, start=2022, macro_country="Chile")
    assert read.paths("gdp_growth")["baseline"] == [3, 4]
    assert "Up to 2023 it is what happened" in read.said("warning", "imf_baseline")
    stale = Read(tmp_path, {}, start=2025, macro_country="Chile")
    assert "are not the baseline" in stale.said("note", "imf_baseline")
    own = {"scenarios.csv": "scenario,horizon,gdp_growth\nbase case,1,1\n"}
    assert Read(tmp_path, own, macro_country="Chile").paths("gdp_growth") == {"base case": [1]}


def test_several_countries_need_a_choice_unless_the_user_has_macro_already(tmp_path):
    with pytest.raises(UserError, match=r"w.xls has 2 countries. Set 'macro_country'.*Chile"):
        Read(tmp_path, {"w.xls": OUTLOOK})
    with pytest.raises(UserError, match=r"w.xls has no figures for Chili.*such as Chile\.$"):
        Read(tmp_path, {}, macro_country="Chili")
    read = Read(tmp_path, {"macro.csv": "year,gdp_growth\n2020,1\n"})
    assert read.history("gdp_growth") == {2020: 1} and "2 countries" in read.said("warning")


def test_the_users_file_is_first_and_only_growth_is_filled_from_others(tmp_path):
    files = {
        "macro.csv": "year,gdp_growth,exchange_rate\n2021,0.09,1.1\n",
        "column_map.csv": "input,your_column,multiplier\nmacro,gdp_growth,100\n",
        "bank.csv": CHILE,
        "w.xls": OUTLOOK,
    }
    # Only the World Bank's file tells that this code is Chile's.
    read = Read(tmp_path, files, macro_country="CHL")
    assert read.history("gdp_growth") == {2021: 9, 2022: 2, 2023: 3}
    assert read.history("exchange_rate") == {2021: 1.1}
    said = read.said("warning", "macro")
    assert "1 year(s) from macro.csv, then 1 year(s) from bank.csv, then 1 year(s) from w" in said


def test_a_download_neither_overrules_the_users_index_nor_brings_credit_that_ends_early(tmp_path):
    files = {
        "macro.csv": "year,stock_index,gdp_growth\n2023,7,10\n",
        "h.csv": HISTORY,
        "a.csv": fed(BASELINE, 2024, growth=10),
        "bank.csv": world_bank({("United States", "USA", "FS.AST.PRVT.GD.ZS"): [1, 2, ""]}),
    }
    read = Read(tmp_path, files)
    assert not read.history("stock_return") and not read.history("credit_to_gdp")
    assert read.history("gdp_growth") == pytest.approx({2022: 2, 2023: 10})
    assert read.paths("gdp_growth") == {"baseline": [10] * 3}


def test_freds_levels_become_growth_and_frequencies_come_from_the_dates(tmp_path):
    levels = [90, 100, 101, 103, 102, 104, 108, 107, 109, 110, 111, 112, 120]
    both = [f"{at},{'.' if at % 3 else at}" for at in range(24)]
    files = {
        "macro/GDPC1.csv": fred("GDPC1", QUARTERS, levels),
        "fredgraph.csv": fred("FEDFUNDS,BAA10YM", MONTHS, both, header="DATE"),
        "macro/other.csv": fred("HOUST", MONTHS, [5] * 24),
        "DRBLACBS.csv": fred("DRBLACBS", QUARTERS, levels),
    }
    read = Read(tmp_path, files)
    years = [sum(levels[at : at + 4]) for at in (1, 5, 9)]
    growth = {2022: 100 * years[1] / years[0] - 100, 2023: 100 * years[2] / years[1] - 100}
    assert read.history("gdp_growth") == pytest.approx(growth)
    assert read.history("policy_rate") == {2022: 5.5, 2023: 17.5}
    assert read.history("credit_spread") == {2022: 4.5, 2023: 16.5}
    assert read.history("houst") and not read.history("drblacbs")
    assert "DRBLACBS.csv is from FRED, but gives none of our variables" in read.said("warning")


def test_a_daily_rate_gives_whole_years_of_its_own_country_the_right_way_up(tmp_path):
    days = pd.bdate_range("2021-01-15", "2023-12-15")
    files = {"x.csv": fred("DEXUSUK,DEXBZUS", days, ["1.25,5"] * len(days))}
    read = Read(tmp_path, files, macro_country="UK")
    assert read.history("exchange_rate") == pytest.approx({2022: 0.8})
    assert "DEXBZUS is of Brazil" in read.said("warning")


def test_the_map_converts_unknown_series_and_refuses_what_it_cannot(tmp_path):
    header = "input,your_column,column,format\n"
    files = {
        "x.csv": fred("DEXUSEU,REALGDP", QUARTERS, [f"2,{1.01**at}" for at in range(13)]),
        "column_map.csv": f"{header}macro,DEXUSEU,exchange_rate,inverse\n"
        "macro,REALGDP,gdp_growth,level\n",
    }
    read = Read(tmp_path, files)
    assert read.history("exchange_rate")[2023] == 0.5
    assert read.history("gdp_growth")[2023] == pytest.approx(100 * 1.01**4 - 100)
    with pytest.raises(UserError, match="no file of macro has a column 'DEXUSE'"):
        Read(tmp_path, {"column_map.csv": f"{header}macro,DEXUSE,exchange_rate,\n"})
    own = {"macro.csv": "year,gdp\n2023,1\n", "column_map.csv": f"{header}macro,gdp,,level\n"}
    with pytest.raises(UserError, match="is for a series of a publisher's download"):
        Read(tmp_path, own)


def test_the_scenarios_selector_refuses_a_series_that_the_whole_build_did_not_read(tmp_path):
    files = {"fear.csv": fred("VIXCLS", MONTHS, range(10, 34)), "statements.csv": STATEMENTS}
    write_files(data := tmp_path / "data", files | {"history.csv": HISTORY})

    def build(variable, *words):
        named = f"{{risk_factor_variables: [{variable}]}}"
        return firmstress_build(tmp_path / "out", "--data", data, "--vars", named, "--", *words)

    build("gdp_growth").succeeded()
    refused = build("vixcls", "--selector", "scenarios")
    assert refused.status == 1 and "series VIXCLS of fear.csv" in refused.errors
    build("inflation", "--selector", "scenarios").succeeded()


def test_the_selic_is_compounded_and_a_table_of_the_users_stays_theirs(tmp_path):
    selic = '"data";"valor"\n' + "".join(f'"{day:%d/%m/%Y}";"1,00"\n' for day in MONTHS[:18])
    files = {"bcdata.sgs.4390.csv": selic, "macro.csv": "DATE,GDP_GROWTH\n2022-01-01,1\n"}
    read = Read(tmp_path, files | {"trades.csv": "DATE,ID\n2022-01-01,a\n2022-01-01,b\n"})
    assert read.history("policy_rate") == pytest.approx({2022: 100 * 1.01**12 - 100})
    assert ("macro", "macro.csv") in {(f.input_name, f.source_file) for f in read.files}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("h.csv", HISTORY[:-9], "row 13, has 4 cells where the header has 7"),
        ("h.csv", HISTORY.replace("2022 Q2", "2022 Q1"), "skips or repeats a quarter"),
        ("h.csv", HISTORY.replace(",6,", ",6x,", 1), "row 2, has '6x' where a number"),
        ("h.csv", fed("Actual", 2021, quarters=0), "no values under its header"),
        ("b.csv", CHILE[:-6], "row 8, has 7 cells"),
        ("API_CHL_DS2_en.zip", zipped({"a.csv": CHILE})[:-40], "cut short or damaged"),
        ("WEO_Data.xls", "<html>Try later</html>", "lacks its publisher's header"),
        ("w.xls", OUTLOOK.removesuffix(WEO_FOOTER).encode("utf-16-le")[:-31], "cut short"),
        ("f.csv", "observation_date,DFF\n2023-01-01,1\n2023-0,\n", "where a date should be"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_damaged_download_is_refused_by_name(tmp_path, name, content, cause):
    with pytest.raises(UserError, match=rf"{name}.*{cause}.*Download it again"):
        Read(tmp_path, {name: content})


def test_the_published_severely_adverse_scenarios_have_their_depths(tmp_path):
    shutil.copytree(real_data("fed_scenarios"), tmp_path / "fed", copy_function=shutil.copyfile)
    found = Checked(tmp_path, {"statements.csv": STATEMENTS})
    assert not found.problems
    for year, fall, spread in ((2024, 8.5, 5.8), (2025, 7.8, 5.0), (2026, 4.6, 5.7)):
        rows = found(
            "select variable, list(value order by horizon, period) from stg_scenarios "
            f"where scenario = 'adverse_{year}' group by variable"
        )
        path = pd.DataFrame(dict(rows))
        trough = ((1 + path["gdp_growth"] / 100) ** 0.25).cumprod().min()
        assert 100 - 100 * trough == pytest.approx(fall, abs=0.06)
        assert path["credit_spread"].max() == pytest.approx(spread)


def test_brazils_downloads_match_the_series_derived_from_them_elsewhere(tmp_path):
    files = {path.name: path.read_bytes() for path in real_data("macro_downloads").iterdir()}
    read = Read(tmp_path, files, start=2008, macro_country="BRA")
    derived = pd.read_csv(real_data("cvm") / "macro.csv", index_col="year")
    # The dollar's price comes from monthly means of noon rates in New York after 2021.
    for name, last_year, error in (
        ("policy_rate", 2024, 0.001),
        ("exchange_rate", 2024, 0.01),
        ("gdp_growth", 2020, 0.001),
    ):
        ours = pd.Series(read.history(name))
        assert (ours - derived[name]).loc[2008:last_year].abs().max(skipna=False) < error
    assert 2025 not in read.history("policy_rate") and 2026 not in read.history("exchange_rate")
    assert read.paths("gdp_growth") == {"baseline": [3.5, 4.387]}
    assert "WEO_Data_2016-10.xls is from the IMF, but gives none" in read.said("warning")
