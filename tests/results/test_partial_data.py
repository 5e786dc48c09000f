import pandas as pd
import pyarrow.parquet as pq
import pytest

from firmstress.demo.writing import write_demo
from reasons import assert_in_the_users_words
from running import LIGHT, firmstress_build


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """A build from the required columns alone."""
    folder = tmp_path_factory.mktemp("bare")
    (folder / "statements.csv").write_text(
        "firm_id,fiscal_year,total_assets,total_liabilities,Auditor\n001,2022,100,60,Smith\n"
    )
    return firmstress_build(folder / "out", "--data", ".").succeeded()


def test_the_required_columns_alone_build_every_mart_with_its_usual_columns(demo, bare):
    for mart in demo.published():
        ours, usual = (pq.read_schema(b.out / "marts" / f"{mart}.parquet") for b in (bare, demo))
        assert ours.equals(usual), mart
    assert bare["firm_years"][["firm_id", "equity"]].to_numpy().tolist() == [["001", 40]]
    assert bare["firm_pds"].empty and bare["stress_summary"].empty and bare["headlines"].empty
    assert "statements.auditor" in bare.coverage("input_files")["reason"]
    rest = bare["run_coverage"].query("capability not in ('firm_years', 'input_files')")
    assert (rest["status"] == "unavailable").all() and rest["reason"].str.contains("Supply").all()


def test_what_is_missing_is_said_in_the_users_words(bare, graph):
    assert_in_the_users_words(bare["run_coverage"], graph)


def test_without_outcomes_the_draws_run_and_the_reference_gives_the_pds(tmp_path):
    write_demo(tmp_path, firms=300, seed=1, file_format="csv")
    for name in ("loans", "firm_events"):
        (tmp_path / f"{name}.csv").unlink()
    statements = pd.read_csv(tmp_path / "statements.csv")
    without_sales = statements.query("fiscal_year == 2024").index[0]
    statements.loc[without_sales, "sales"] = None
    statements.to_csv(tmp_path / "statements.csv", index=False)
    growth = pd.read_csv(tmp_path / "macro.csv")["gdp_growth"].iloc[-1]
    (tmp_path / "scenarios.csv").write_text(
        "scenario,horizon,quarter,sector,gdp_growth,sales_shock,house_price\n"
        + "".join(f"the bank's own,{horizon},,,-1,-5,90\n" for horizon in range(1, 6))
        + "".join(f"quarterly,1,{quarter},,,{-4 * quarter},\n" for quarter in range(1, 5))
        + "".join(f"even,1,{quarter},,{growth},,\n" for quarter in range(1, 5))
        + "sectoral,1,,,,-5,\nsectoral,1,,commerce,,-50,\n"
        + "holed,2,,,1,,\nmisspelt,1,,comerce,,-50,\nshort,1,,,1,-5,\nshort,2,,,1,,\n"
    )

    settings = f"{{{LIGHT}, further_equations: false}}"
    build = firmstress_build(tmp_path / "out", "--data", ".", "--vars", settings).succeeded()
    totals = build["stress_summary"].query("sector == 'all'")
    years = totals["scenario"].value_counts().to_dict()
    assert years == {"the bank's own": 6, "quarterly": 2, "even": 2, "sectoral": 2, "baseline": 6}
    assert "added as the baseline" in build.coverage("scenario_baseline")["reason"]
    assert "No projection reads further_equations" in build.coverage("stress_settings")["reason"]
    even = build["scenario_paths"].query("scenario == 'even'")["gdp_growth"].item()
    assert even == pytest.approx(growth / 100)
    assert set(totals["pd_model"]) == {"reference"} and totals["mean_pd"].between(0, 0.1).all()
    assert not totals["has_reference_sensitivities"].any()
    assert (totals["share_of_firms_covered"] == totals["firms"] / (totals["firms"] + 1)).all()
    assert build["stress_exclusions"]["reason"].tolist() == ["missing_sales"]
    assert "gdp_growth for horizon 1" in build.coverage("scenario_holed")["reason"]
    assert "house_price" in build.coverage("scenario_the bank's own")["reason"]
    assert "sector comerce" in build.coverage("scenario_misspelt")["reason"]
    assert "sales_shock for horizon 2" in build.coverage("scenario_short")["reason"]
    sales = build["stressed_firm_years"].groupby(["horizon", "scenario", "sector"])["sales"].sum()
    factors = (sales[1] / sales[0]).round(9)
    assert set(factors["quarterly"]) == {0.9}
    assert factors["sectoral", "commerce"] == 0.5 and set(factors["sectoral"]) == {0.5, 0.95}
