import numpy as np
import pandas as pd
import pytest

from lending import Warehouse

AMOUNTS = ["provisions", "economic_capital", "provisions_held", "capital_held"]


def test_each_share_is_of_the_starting_years_gdp(demo):
    macro = pd.read_parquet(demo.out / "synthetic_inputs" / "macro.parquet").set_index("year")
    rows, gdp = demo["bank_capital"], macro.loc[2024, "nominal_gdp"]
    assert set(rows["gdp_year"]) == {2024} and set(rows["nominal_gdp"]) == {gdp}
    np.testing.assert_allclose(rows[[f"{name}_to_gdp" for name in AMOUNTS]], rows[AMOUNTS] / gdp)
    # The demo's firms owe half of the private sector's credit.
    book = rows.query("lender_id == 'all'")["exposure"].iloc[0]
    assert 100 * book / gdp == pytest.approx(macro.loc[2024, "credit_to_gdp"] / 2, rel=0.02)
    assert demo.coverage("shares_of_gdp")["status"] == "complete"


@pytest.mark.parametrize(
    ("year", "gdp", "periods", "share", "status", "words"),
    [
        (2024, 1000, 1, 0.002, "complete", "of 2024, 1,000. The whole book is 20% of it."),
        (2024, 1000, 4, 0.002, "partial", "each must be at an annual rate"),
        (2024, 1, 1, 2, "partial", "check that GDP has the currency and unit"),
        (2024, 1e6, 1, 2e-6, "partial", "check that GDP has the currency and unit"),
        (2023, 1000, 1, np.nan, "unavailable", "Supply a positive nominal_gdp in macro for 2024"),
        (2024, 0, 1, np.nan, "unavailable", "Supply a positive nominal_gdp in macro for 2024"),
    ],
)
def test_coverage_says_which_gdp_was_used_or_what_to_supply(
    demo, year, gdp, periods, share, status, words
):
    given = {"year": year, "variable": "nominal_gdp", "value": gdp}
    loan = {"lender_id": "all", "firm_id": "a", "exposure": 200, "exposure_at_default": 200}
    warehouse = Warehouse(demo, lgd=0.5).fill("core_annual_macro", [given])
    warehouse.fill("stg_macro", [given | {"periods_per_year": periods}])
    warehouse.fill("capital_loans", [loan]).fill("capital_stylised", [{"pd": 0.02}])
    warehouse.fill("capital_lenders", [{"lender_id": "all"}]).fill("capital_basis", [{"slope": 1}])
    warehouse.run("bank_capital coverage_of_capital")
    np.testing.assert_allclose(warehouse["bank_capital"]["provisions_to_gdp"].item(), share)
    line = warehouse["coverage_of_capital"].set_index("capability").loc["shares_of_gdp"]
    assert line["status"] == status and words in line["reason"]
