import pandas as pd
import pytest


@pytest.mark.parametrize("origin", ["written", "observed"])
def test_scenarios_and_history_come_out_as_they_went_in(demo, origin):
    inputs = demo.out / "synthetic_inputs"
    if origin == "written":
        given = pd.read_parquet(inputs / "scenarios.parquet").eval("year = 2024 + horizon")
    else:
        given = pd.read_parquet(inputs / "macro.parquet").assign(
            scenario="observed", horizon=float("nan")
        )
    variables = ["credit_to_gdp", "gdp_growth", "policy_rate", "stock_index"]
    variables += ["nominal_gdp"] * (origin == "observed")
    expected = given.melt(["scenario", "horizon", "year"], variables).assign(sector="all")
    expected = expected.sort_values(["scenario", "variable", "year"], ignore_index=True)
    ours = demo["scenario_values"].query("origin == @origin").reset_index(drop=True)
    pd.testing.assert_frame_equal(ours[expected.columns], expected, check_dtype=False, rtol=1e-12)
