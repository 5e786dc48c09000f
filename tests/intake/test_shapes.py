"""Tables that have no row per record."""

import random

import pytest

from firmstress.warehouse.errors import UserError
from reading import Checked, read
from running import write_files
from saving import WORKBOOKS, save

ACCOUNTS = ["total_assets", "total_liabilities", "sales", "financial_costs", "net_profit"]
KEPT = f"select firm_id, fiscal_year, {', '.join(ACCOUNTS)} from stg_accounts order by all"
STATEMENTS = {"statements.csv": "firm_id,fiscal_year,total_assets,total_liabilities\na,2024,9,5"}


def panel_of(dice):
    """Firms with gaps, as {(firm, year): {account: thousands of euros}}."""
    panel = {}
    for firm in ("007", "Total Fruit", "Peña & Co", "NA"):
        for year in range(2021, 2025):
            if year == 2024 or firm == "007" or dice.random() < 0.7:
                assets = dice.randint(2000, 9000) + 0.5
                values = [assets, *(dice.randint(*r) for r in ((100, 1900), (1500, 8000), (5, 90)))]
                panel[firm, year] = dict(
                    zip(ACCOUNTS, [*values, dice.randint(-80, 400)], strict=True)
                )
    panel["007", 2022]["sales"] = None
    return panel


class Habits:
    """One user's way of writing names, years and numbers."""

    def __init__(self, dice, suffix, shape):
        is_typed = suffix in ("dta", "parquet")
        self.is_plain = is_typed or (suffix in WORKBOOKS and dice.random() < 0.5)
        self.name = dice.choice(
            [str, str.upper] + [lambda n: n.replace("_", " ").title()] * (not is_typed)
        )
        years = ["{1}", "FY{1}", "FY{2}"] + ["{0}-{2}", "{0}/{1}"] * (shape in ("rows", "long"))
        self._year, self._marks = dice.choice(years), dice.choice([",.", ".,", " ,"])
        self._minus, self._missing = dice.choice(["-{}", "({})"]), dice.choice(["", "n.a.", "-"])
        self._expense = dice.choice([1, -1])

    def year(self, year):
        return self._year.format(year - 1, year, year % 100)

    def cell(self, accounts, name):
        value = (accounts or {}).get(name)
        if value is None:
            return None if self.is_plain else self._missing
        value = float(value * (self._expense if name == "financial_costs" else 1))
        text = f"{abs(value):,.2f}".translate(str.maketrans(",.", self._marks))
        return value if self.is_plain else self._minus.format(text) if value < 0 else text


def laid_out(panel, shape, habits):
    """The panel's sheets, by name."""
    name, year, cell = habits.name, habits.year, habits.cell
    firms, years = list(dict.fromkeys(f for f, _ in panel)), sorted({y for _, y in panel})
    names, firm_id = list(map(name, ACCOUNTS)), name("firm_id")
    across = [[f, *(cell(panel.get((f, y)), a) for y in years for a in ACCOUNTS)] for f in firms]

    def down(firm):
        return [[name(a), *(cell(panel.get((firm, y)), a) for y in years)] for a in ACCOUNTS]

    def of_year(own):
        return [[f, *(cell(panel[f, y], a) for a in ACCOUNTS)] for f, y in panel if y == own]

    if shape == "sheet per year":
        return {year(y): [[firm_id, *names], *of_year(y)] for y in years}
    if shape == "sheet per firm":
        return {firm: [["Item", *map(year, years)], *down(firm)] for firm in firms}
    return {
        "Data": {
            "rows": [[firm_id, name("fiscal_year"), *names]]
            + [[f, year(y), *(cell(v, a) for a in ACCOUNTS)] for (f, y), v in panel.items()],
            "long": [[firm_id, name("fiscal_year"), "Account", "Value"]]
            + [[f, year(y), name(a), cell(v, a)] for (f, y), v in panel.items() for a in ACCOUNTS],
            "across": [[firm_id, *(f"{n}_{year(y)}" for y in years for n in names)], *across],
            "two headers": [
                [None, *(year(y) if n == names[0] else None for y in years for n in names)],
                [firm_id, *names * len(years)],
                *across,
            ],
            "down": [[firm_id, "Item", *map(year, years)]]
            + [[None if at else f, *row] for f in firms for at, row in enumerate(down(f))],
        }[shape]
    }


FORMATS = {
    **dict.fromkeys(
        ["rows", "long", "across"], ("csv", "csv.gz", "zip", "dta", "parquet", *WORKBOOKS)
    ),
    **dict.fromkeys(["two headers", "down"], ("csv", "csv.gz", *WORKBOOKS)),
    **dict.fromkeys(["sheet per year", "sheet per firm"], ("zip", *WORKBOOKS)),
}


@pytest.mark.parametrize("seed", range(28))
def test_one_panel_gives_the_same_firm_years_however_it_is_written(tmp_path, seed):
    dice, shape = random.Random(seed), list(FORMATS)[seed % len(FORMATS)]
    panel, suffix = panel_of(dice), dice.choice(FORMATS[shape])
    sheets = laid_out(panel, shape, Habits(dice, suffix, shape))
    if suffix not in ("dta", "parquet") and dice.random() < 0.5:
        sheets = {name: [["Accounts, as filed"], [], *rows] for name, rows in sheets.items()}
    path = tmp_path / f"statements.{suffix}"
    save(path, **sheets) if suffix in ("zip", *WORKBOOKS) else save(path, sheets["Data"])
    checked = Checked(tmp_path)
    assert not checked.problems, (shape, suffix)
    assert checked(KEPT) == sorted((*key, *each.values()) for key, each in panel.items())


@pytest.mark.parametrize(
    "files",
    [
        {
            "statements.csv": "firm_id,total_assets,,total_liabilities,\n,2023,2024,2023,2024\n"
            "a,10,11,6,7"
        },
        {
            "statements.csv": "firm_id,,2023-12-31,2024-12-31\na,total_assets,10,11\n"
            "a,Liabilities and equity,,\na,total_liabilities,6,7"
        },
        {
            "statements.csv": "firm_id,2023 total_assets,2024 total_assets,"
            "total_liabilities (2023),total_liabilities (2024)\na,10,11,6,7"
        },
        {
            "statements/total_assets.csv": "firm_id,2023,2024\na,10,11",
            "statements/total_liabilities.csv": "firm_id,2023,2024\na,6,7",
        },
        {
            "statements/filed for 2023.csv": "firm_id,total_assets,total_liabilities\na,10,6",
            "statements/2023-24.csv": "firm_id,total_assets,total_liabilities\na,11,7",
        },
        {
            "statements.csv": "NIT,Código,Cuenta,2023,2024\na,A1,Activo,10,11\na,P1,Pasivo,6,7",
            "column_map.csv": "your_column,column\nNIT,firm_id\nActivo,total_assets\n"
            "Pasivo,total_liabilities",
        },
    ],
)
def test_other_layouts_of_one_firm(tmp_path, files):
    found = Checked(tmp_path, files)
    assert [row[:4] for row in found(KEPT)] == [("a", 2023, 10, 6), ("a", 2024, 11, 7)]
    assert "is read as having" in found.notes


def test_an_account_given_twice_is_a_conflict_and_not_a_choice(tmp_path):
    rows = "a,2024,total_assets,10\na,2024,total_liabilities,6\na,2024,total_assets,12"
    found = Checked(tmp_path, {"statements.csv": f"firm_id,fiscal_year,account,value\n{rows}"})
    assert found("select distinct reason from stg_filings") == [("conflicting_duplicate",)]


def test_a_summary_sheet_beside_a_plain_one_is_listed_and_not_read(tmp_path):
    plain = [["firm_id", "fiscal_year", "total_assets", "total_liabilities"], ["a", 2024, 9, 5]]
    summary = [["Item", 2023, 2024], ["total_assets", 8, 9], ["total_liabilities", 4, 5]]
    save(tmp_path / "statements.xlsx", Data=plain, Summary=summary)
    found = Checked(tmp_path)
    assert len(found(KEPT)) == 1 and "not read as statements: Summary" in found.notes


@pytest.mark.parametrize(
    "text",
    [
        "year,country,note,gdp_growth\n2023,Utopia,,2.5\n2024,Utopia,revised,-1",
        "year,gdp_growth\n2023-01-01,2.5\n2024-01-01,-1",
        "observation_date,gdp_growth\n2023-01-01,2.5\n2024-01-01,-1",
        "Date,gdp_growth\n31/12/2023,2.5\n31/12/2024,-1",
        "year,variable,value\n2023,GDP growth,2.5\n2024,GDP growth,-1",
        "Country,Series Name,2022 [YR2022],2023 [YR2023],2024 [YR2024]\nOz,gdp_growth,..,2.5,-1",
    ],
)
def test_annual_macro_history_in_any_layout(tmp_path, text):
    found = Checked(tmp_path, STATEMENTS | {"macro.csv": text})
    assert found("select year, variable, value from core_annual_macro order by 1") == [
        (2023, "gdp_growth", 2.5),
        (2024, "gdp_growth", -1),
    ]


@pytest.mark.parametrize(("step", "periods"), [(3, 4), (1, 12)])
@pytest.mark.parametrize("header", ["date", "year"])
def test_dates_say_how_often_a_series_comes(tmp_path, step, periods, header):
    rows = "".join(f"2024-{month:02}-01,{month}\n" for month in range(1, 13, step))
    found = Checked(tmp_path, STATEMENTS | {"macro.csv": f"{header},policy_rate\n{rows}"})
    assert found("select count(distinct period), max(periods_per_year) from stg_macro") == [
        (periods, periods)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "scenario,horizon,comment,sales_shock\ns,1,a slump,-15\ns,2,,-5",
        "scenario,horizon,variable,value\ns,1,sales_shock,-15\ns,2,sales_shock,-5",
        "scenario,variable,1,2\ns,sales_shock,-15,-5",
        "scenario,sales_shock_1,sales_shock_2\ns,-15,-5",
    ],
)
def test_scenarios_in_any_layout(tmp_path, text):
    found = Checked(tmp_path, STATEMENTS | {"scenarios.csv": text})
    assert found("select scenario, horizon, variable, value from stg_scenarios order by 2") == [
        ("s", 1, "sales_shock", -15),
        ("s", 2, "sales_shock", -5),
    ]


@pytest.mark.parametrize("text", ["year,gdp_growth\n2024,high", "year,oil\n2023,80\n2024,dear"])
def test_a_variable_with_a_faulty_cell_is_not_taken_for_text(tmp_path, text):
    write_files(tmp_path, STATEMENTS | {"macro.csv": text})
    with pytest.raises(UserError, match="is not a number"):
        read(tmp_path, "macro")
