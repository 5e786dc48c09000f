"""The `cvm` source, on an invented filing for each trap and on real downloads."""

import shutil

import pandas as pd
import pytest

import stressing
from cvm_files import SOUND, Filing, dfp_members, form_text, write_zip
from running import firmstress_build, real_data

BANK = {
    "1.01": ("Caixa e Equivalentes de Caixa", 400),
    "3.01": ("Receitas de Intermediação Financeira", 800),
}
EXCHANGE = {
    "3.06.01.02": ("Ganhos com derivativos", 4),
    "3.06.02.01": ("Juros e variações monetárias", -22),
    "3.06.02.02": ("Variações Cambiais Líquidas", -20),
    "3.06.02.02.01": ("Variação cambial de empréstimos", -20),
    "3.06.02.03": ("Instrumentos financeiros derivativos", 2),
}
YEAR_BEFORE = {"order": "PENÚLTIMO", "period": ("2019-01-01", "2019-12-31")}
REGISTER = """CD_CVM;SETOR_ATIV;SIT;DT_REG
1;Bancos;CANCELADA;2015-01-01
1;Emp. Adm. Part. - Máqs., Equip., Veíc. e Peças;ATIVO;2010-01-01
2;Energia Elétrica;ATIVO;2010-01-01
3;Emp. Adm. Participações;ATIVO;2010-01-01
4;Criptoativos;ATIVO;2010-01-01
"""


def read_inputs(folder, data):
    words = ["--source", "cvm", "--data", data, "--", "--selector", "inputs"]
    return firmstress_build(folder / "out", *words).succeeded()


def write_downloads(data):
    latest = [
        Filing("000001"),
        Filing("000001", times=0.5, **YEAR_BEFORE),
        Filing("000001", times=0.25, basis="ind"),
        Filing("000002", scale="UNIDADE", times=1000),
        Filing("000003", basis="ind"),
        *[Filing("000004")] * 2,
        Filing("000005", times=2, version=2, received="2021-06-01"),
        Filing("000006", times=2, version=2),
        Filing("000007", BANK),
        Filing("000008", {"3.01": ("Receitas das Operações", 800)}),
        Filing("000009", reference="2020-03-31", period=("2019-10-01", "2020-03-31")),
        Filing("000010", {"3.06.01": -40, "3.06.02": 10}),
        Filing("000011", {"3.06.01": 0, "3.06.02": 0}),
        Filing("000012", {"3.06.01": -5, "3.06.02": -25}),
        Filing("000013", {"7.04.01": -33, "1.01.04": None}),
        Filing("000014", {code: 0 for code in SOUND if code.startswith("3")}),
        Filing("000015", scale="MILHÃO"),
        Filing("000016", {"1.01.01": "5O"}),
        Filing("000017"),
        Filing("000017", {"1.01.01": 51}),
        Filing("000018", {"3.04.05": -20}),
        Filing("000019", {"3.04.02": 900, "3.05": 1010}),
        Filing("000020", EXCHANGE),
        # Enough sound filings for the vintage to pass its gate.
        *(Filing(f"{code:06}") for code in range(100, 120)),
    ]
    write_zip(data / "july" / "dfp_cia_aberta_2020.zip", dfp_members(latest))
    earlier = [Filing("000002"), Filing("000005"), Filing("000006")]
    write_zip(data / "march" / "dfp_cia_aberta_2020.zip", dfp_members(earlier))

    of_2018 = {"reference": "2018-12-31", "period": ("2018-01-01", "2018-12-31")}
    older = [Filing("2", scale="MILHAR", **of_2018), Filing("1", scale="UNIDADE", **of_2018)]
    for form in ("BPA", "BPP", "DRE"):
        filings = older + [Filing("3", **of_2018)] * (form == "DRE")
        members = {f"{form.lower()}_cia_aberta_con_2018.csv": form_text(filings, form)}
        write_zip(data / f"{form.lower()}_cia_aberta_2018.zip", members)

    (data / "cad_cia_aberta.csv").write_text(REGISTER, encoding="latin-1")
    (data / "sector_map.csv").write_text("your_sector,sector\nCriptoativos,information\n")


@pytest.fixture(scope="module")
def invented(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cvm")
    write_downloads(folder / "data")
    return read_inputs(folder, "data")


@pytest.fixture(scope="module")
def accounts(invented):
    rows = invented.table("main_internal.stg_accounts").set_index(["firm_id", "fiscal_year"])
    return lambda code, year=2020: rows.loc[f"{code:06}", year]


@pytest.fixture(scope="module")
def fates(invented):
    rows = invented.table("filings").fillna({"reason": "kept"})
    return lambda code: sorted(rows.loc[rows["firm_id"] == f"{code:06}", "reason"])


def test_the_standard_codes_become_our_accounts_with_expenses_positive(accounts):
    expected = {
        "total_assets": 1000,
        "total_liabilities": 600,
        "equity": 400,
        "paid_in_capital": 310,
        "retained_earnings": 90,
        "long_term_investments": 15,
        "short_term_debt": 100,
        "long_term_debt": 300,
        "net_cash": 80,
        "sales": 800,
        "operating_costs": 700,
        "operating_profit": 110,
        "financial_income": 10,
        "financial_costs": 40,
        "taxes": 25,
        "discontinued_profit": 5,
        "net_profit": 60,
        "operating_cash_flow": 130,
        "depreciation": 35,
    }
    assert accounts(1)[list(expected)].to_dict() == expected
    assert accounts(18)[["other_operating_income", "operating_costs"]].tolist() == [0, 692]
    assert accounts(19)[["other_operating_gains", "operating_costs"]].tolist() == [902, 700]
    assert accounts(13)["depreciation"] == 33


def test_nothing_that_we_derived_is_suspected(invented):
    suspicions = invented.table("main_internal.stg_suspicions")
    assert suspicions["suspicion"].tolist() == ["unit_jump"]


def test_each_filing_has_its_own_scale_and_repeated_lines_count_once(accounts):
    assert accounts(2)["total_assets"] == accounts(4)["total_assets"] == 1000


def test_consolidated_comes_first_and_a_comparative_fills_its_year(accounts, fates):
    assert fates(1) == ["kept", "kept", "other_basis", "unit_jump"]
    assert accounts(1, 2019)[["total_assets", "is_comparative"]].tolist() == [500, True]
    assert not accounts(3)["is_consolidated"]


def test_the_latest_version_is_kept_from_overlapping_downloads(accounts, fates):
    assert fates(5) == fates(6) == ["kept", "later_filing"]
    assert accounts(5)["total_assets"] == accounts(6)["total_assets"] == 2000
    assert str(accounts(5)["filed_on"]) == "2021-06-01"
    assert fates(2) == ["kept", "kept", "other_download"]


def test_the_older_layouts_zips_are_joined(accounts, fates):
    assert accounts(2, 2018)[["total_assets", "sales"]].tolist() == [1000, 800]
    assert fates(3) == ["kept", "no_balance_sheet"]


def test_banks_and_insurers_are_set_aside_with_only_their_assets(invented, fates):
    assert fates(7) == fates(8) == ["financial_firm"]
    rows = invented.table("filings").query("reason == 'financial_firm'")
    assert rows["total_assets"].tolist() == [1000, 1000] and rows["sales"].isna().all()


def test_a_short_year_that_ends_in_march_is_scaled(accounts):
    assert accounts(9)[["period_months", "sales"]].tolist() == [6, 1600]


def test_what_a_filing_does_not_say_is_missing_and_not_zero(accounts):
    financing = ["financial_income", "financial_costs"]
    assert accounts(10)[financing].isna().all() and accounts(11)[financing].isna().all()
    assert pd.isna(accounts(12)["financial_income"]) and accounts(12)["financial_costs"] == 25
    assert pd.isna(accounts(13)["inventory"]) and pd.isna(accounts(14)["sales"])


def test_named_exchange_items_are_a_part_of_the_financial_lines(accounts):
    lines = ["financial_costs", "exchange_losses", "financial_income", "exchange_gains"]
    assert accounts(20)[lines].tolist() == [40, 18, 10, 4]
    assert pd.isna(accounts(1)["exchange_losses"])


def test_a_filing_that_cannot_be_read_is_quarantined_with_the_cause(invented):
    rows = invented.table("filings").query("reason == 'unreadable_value'").sort_values("firm_id")
    assert rows["detail"].tolist() == [
        'ESCALA_MOEDA "MILHÃO" is not MIL, MILHAR or UNIDADE',
        'account 1.01.01: "5O" is not a number',
        "account 1.01.01 is given twice, with different amounts",
    ]


def test_the_register_gives_the_sectors(accounts):
    sectors = [accounts(code)["sector"] for code in range(1, 6)]
    assert sectors == ["manufacturing", "electricity", "other", "information", "unknown"]


@pytest.fixture(scope="module")
def brazil(tmp_path_factory):
    """The panel and the published files together, so 2020 and 2022 are there twice."""
    return read_inputs(tmp_path_factory.mktemp("brazil"), real_data("cvm"))


def test_no_kept_filing_has_a_period_of_no_months(brazil):
    """One firm's first statement covers 15 days."""
    assert brazil.table("main_internal.stg_accounts")["period_months"].min() >= 1


def test_assets_sum_to_the_control_totals(brazil):
    filings = brazil.table("filings").query("is_consolidated and not is_comparative")
    panel = filings[filings["source_file"].str.startswith("panel")]
    assert (len(panel), panel["firm_id"].nunique()) == (2424, 228)
    financial = set(panel.query("reason == 'financial_firm'")["firm_id"])
    assert len(financial) == 14

    others = panel[(panel["fiscal_year"] == 2020) & ~panel["firm_id"].isin(financial)]
    published = filings[filings["source_file"].str.contains("published/dfp_cia_aberta_2020")]
    assert (len(others), len(published)) == (204, 120)
    assert others["total_assets"].sum() == pytest.approx(3_829_285_832.685, abs=1e-3)
    assert published["total_assets"].sum() == pytest.approx(6_622_562_080.011, abs=1e-3)


def test_large_firms_have_their_published_figures(brazil):
    rows = brazil.table("main_internal.stg_accounts").query("fiscal_year == 2020")
    lines = ["total_assets", "total_liabilities", "sales", "operating_profit", "financial_costs"]
    expected = {
        "009512": [987_419_000, 676_269_000, 272_069_000, 49_621_000, 52_405_000, 60_856_000],
        "004170": [478_129_515, 297_143_531, 208_528_759, 52_067_618, 26_062_458, 70_085_566],
        "023264": [125_196_579, 50_045_455, 58_378_995, 15_928_890, 5_430_468, 17_090_335],
        "013986": [101_800_748, 94_463_370, 30_460_277, 8_443_394, 26_412_998, 6_835_057],
        "017671": [108_738_378, 39_181_614, 43_126_472, 6_581_663, 1_924_959, 5_762_081],
    }
    found = rows.set_index("firm_id").loc[list(expected), [*lines, "cash"]]
    assert found.to_numpy().tolist() == list(expected.values())


def test_neither_a_year_in_the_wrong_scale_nor_a_negative_cost_goes_further(brazil):
    rows = brazil.table("main_internal.stg_accounts")
    assert rows[rows["name"].str.startswith("VAMOS")]["fiscal_year"].min() == 2019
    assert rows[["financial_costs", "operating_costs", "depreciation"]].min().min() >= 0
    assert "conflicting_duplicate" not in set(brazil.table("filings")["reason"])


def test_the_backtest_meets_its_limits_on_the_panel(tmp_path):
    source, data = real_data("cvm"), tmp_path / "data"
    data.mkdir()
    beside = [source / "macro.csv", source / "register" / "cad_cia_aberta.csv"]
    for path in [*(source / "panel").iterdir(), *beside]:
        shutil.copyfile(path, data / path.name)
    build = firmstress_build(tmp_path / "out", "--source", "cvm", "--data", data).succeeded()
    petrobras = build["firm_years"].set_index(["firm_id", "fiscal_year"]).loc["009512", 2020]
    assert petrobras["financial_costs"] == 52_405_000
    # Its line 3.06.02.01, beside 21,297,000 of exchange and monetary variations.
    assert petrobras["interest_cover"] == pytest.approx(49_621_000 / 31_108_000)
    assert set(build["stress_backtests"]["origin"]) == set(range(2016, 2024))
    ratios = stressing.errors_over_no_change(build)
    assert ratios[["debt_to_assets", "roa", "operating_margin"]].max() < 1.5
    assert ratios["sales_growth"] < 0.8 and ratios["interest_cover"] < 1.25
    assert 0.75 < stressing.interval_coverage(build).mean() < 0.85
