import shutil

import pandas as pd
import pytest

from marts import MARTS, repeated_keys
from reading import Checked
from running import LIGHT, firmstress_build, real_data


@pytest.fixture(scope="module")
def colombia(tmp_path_factory):
    words = ["--source", "supersociedades", "--data", real_data("colombia")]
    return firmstress_build(tmp_path_factory.mktemp("colombia") / "out", *words).succeeded()


def test_totals_equal_the_regulators(colombia):
    years = colombia["firm_years"].assign(firms=1, negative_equity=lambda rows: rows["equity"] < 0)
    lines = ["firms", "negative_equity", "total_assets", "total_liabilities", "financial_debt"]
    totals = years.groupby("fiscal_year")[[*lines, "sales"]].sum(min_count=1)
    assert totals.loc[2019, lines].tolist() == pytest.approx(
        [2_656, 181, 409_751_134_430.39, 228_678_638_978.39, 63_495_236_080], abs=0.5, rel=0
    )
    assert totals.loc[2022].tolist() == pytest.approx(
        [2_928, 216, 546_024_950_622, 310_634_736_544, 84_438_581_842, 507_156_481_131],
        abs=0.5,
        rel=0,
    )
    assert pd.isna(totals.loc[2019, "sales"])
    assert years["sector"].nunique() == 14


def test_a_pipeline_that_files_quarterly_gets_its_whole_year(colombia):
    row = colombia["firm_years"].query("firm_id == '800251163' and fiscal_year == 2022").iloc[0]
    assert (row["period_months"], row["sales"]) == (3, 1_631_813_186)
    assert row["annual_sales"] == 5_516_212_223


def test_each_vintage_has_a_report_and_coverage_says_what_is_missing(colombia):
    for vintage in (2018, 2019, 2021, 2022):
        assert "<b>Passed" in colombia.report(f"{vintage}.html")
    assert colombia["vintage_counts"]["received"].sum() == 5_332 + 5_920
    for capability in ("labels_past_due_30", "regression_sales", "stress_simulation"):
        assert colombia.coverage(capability)["status"] == "unavailable"
        assert "Supply" in colombia.coverage(capability)["reason"]


def test_debt_at_risk_and_thresholds(colombia):
    total = colombia["debt_at_risk"].query("year == 2022 and sector == 'all' and country == 'all'")
    assert total["firms_at_risk"].item() == 1_100
    assert total["share_of_debt_at_risk"].item() == pytest.approx(0.425, abs=5e-4)
    assert colombia["sector_thresholds"].query("sector == 'all'")["indicator"].nunique() == 6


def test_the_insolvency_list_says_nothing_about_later_years(colombia):
    assert set(colombia["default_labels"].dropna()["year"]) == {2019, 2020}
    assert set(colombia["firm_pds"].query("sample == 'cross_validation'")["fiscal_year"]) == {2019}


def test_a_shock_helps_no_firm_and_is_stated_against_an_added_baseline(tmp_path):
    data = shutil.copytree(real_data("colombia"), tmp_path / "data", copy_function=shutil.copyfile)
    data.chmod(0o755)
    (data / "scenarios.csv").write_text("scenario,horizon,sales_shock,rate_shock\nshock,1,-15,3\n")
    words = ["--source", "supersociedades", "--data", data, "--vars", f"{{{LIGHT}}}"]
    build = firmstress_build(tmp_path / "out", *words).succeeded()

    rows = (
        build["stressed_firm_years"].query("scenario == 'shock'").set_index(["horizon", "firm_id"])
    )
    before, after = rows.loc[0], rows.loc[1]
    assert (after["operating_profit"] <= before["operating_profit"]).all()
    assert (after["sales"] == before["sales"])[after["is_activity_held"].astype(bool)].all()
    shares = build["stress_vulnerability"].query(
        "scenario == 'shock' and horizon == 1 and sector == 'all' and size_class == 'all'"
    )
    assert shares["share_of_debt_with_negative_net_cash"].item() == pytest.approx(0.446, abs=1e-3)
    total = build["stress_summary"].query("scenario == 'shock' and sector == 'all'").iloc[-1]
    assert total["projection"] == "path" and "Supply" in build.coverage("stress_draws")["reason"]
    assert total["share_of_debt_with_thin_cover"] > total["baseline_share_of_debt_with_thin_cover"]


def test_other_exports_are_known_by_their_content(tmp_path):
    keys = {
        "punto de entrada": ["Pymes-Individuales"] * 3 + ["Plenas-Consolidados"],
        "NIT": ["1", "1", "2", "1"],
        "Fecha de Corte": "2021-12-31",
        "Periodo": ["Periodo Actual", "Periodo Anterior", "Periodo Actual", "Periodo Actual"],
        "Clasificación Industrial Internacional Uniforme Versión 4 A.C (CIIU)": "F4111 - Edificios",
    }
    balances = {
        "Total de activos (Assets)": [100, 90, 100, 900],
        "Total pasivos (Liabilities)": [60, 50, 60, 600],
        "Pasivos corrientes totales (CurrentLiabilities)": [40, 30, 40, 400],
        "Cuentas por pagar comerciales y otras cuentas por pagar corrientes": [10, 30, 10, 0],
        "Otros pasivos financieros corrientes": [5, None, 30, 0],
        "Préstamos corrientes": [20, None, 25, 0],
        "Parte corriente de préstamos no corrientes": [5, None, None, 0],
        "Parte no corriente de préstamos no corrientes": [15, None, None, 0],
    }
    incomes = {
        "Ingresos de actividades ordinarias (Revenue)": [200, None, None, 999],
        "Costos financieros": [None, None, 3, 9],
        "Ganancia (pérdida) (ProfitLoss)": [7, None, -3, 99],
    }
    (tmp_path / "data").mkdir()
    for name, lines, first_row in (("a", incomes, 0), ("b", balances, 0), ("b again", balances, 2)):
        path = tmp_path / "data" / f"{name}.xlsx"
        pd.DataFrame(keys | lines).to_excel(path, startrow=first_row)
    pd.DataFrame(keys | {"Dividendos pagados": 1}).to_excel(tmp_path / "data" / "cash flow.xlsx")

    words = ["--source", "supersociedades", "--data", "data", "--", "--selector", "inputs"]
    build = firmstress_build(tmp_path / "out", *words).succeeded()
    rows = build.table("main_internal.stg_accounts").sort_values(["firm_id", "fiscal_year"])
    lines = ["fiscal_year", "total_assets", "financial_debt", "sales", "financial_costs"]
    assert rows[lines].fillna(-1).to_numpy().tolist() == [
        [2020, 90, 0, -1, -1],  # The comparative income was left blank, so it is unknown.
        [2021, 100, 45, 200, 0],
        [2021, 100, 30, 0, 3],  # Its loans are already inside other financial liabilities.
    ]
    assert set(rows["sector"]) == {"construction"}
    assert build.table("filings")["reason"].dropna().tolist() == ["other_basis"]
    assert "annual_pd_models" not in build.built() and "Nothing was published" in build.printed


def test_every_mart_keeps_its_grain(colombia):
    assert not {mart: keys for mart in MARTS if (keys := repeated_keys(colombia, mart))}


def test_a_total_left_in_a_download_is_no_firm(tmp_path):
    rows = {
        "NIT": ["1", "2", "Total"],
        "Fecha de Corte": "2021-12-31",
        "Periodo": "Periodo Actual",
    }
    balances = {"Total de activos": [100, 50, 150], "Total pasivos": [60, 20, 80]}
    pd.DataFrame(rows | balances).to_excel(tmp_path / "balances.xlsx")
    incomes = {"Ingresos de actividades ordinarias": [10, 5, 15], "Ganancia (pérdida)": [1, 2, 3]}
    pd.DataFrame(rows | incomes).to_excel(tmp_path / "incomes.xlsx")
    found = Checked(tmp_path, source="supersociedades")
    assert found("select sum(total_assets) from stg_accounts") == [(150,)]
    assert found("select firm_id from stg_filings where reason = 'total_row'") == [("Total",)]
