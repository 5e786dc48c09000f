import numpy as np
import pandas as pd
import pytest

from firmstress.cli import main
from marts import MARTS, repeated_keys
from running import firmstress_build


def test_every_mart_is_published_and_marked_synthetic(demo):
    assert set(demo.published()) == set(MARTS)
    for mart in MARTS:
        assert demo[mart]["is_synthetic"].all(), mart
    assert set(demo["quality_checks"].query("not passed")["expectation"]) == {
        "filings.missing_total_assets",
        "filings.total_assets_not_positive",
        "filings.unbalanced",
        "inputs.rows",
    }
    assert all("Synthetic data" in demo.report(f"{year}.html") for year in range(2000, 2025))
    assert set(demo["quality_checks"]["layer"]) == {"staging", "core", "marts"}
    assert "unavailable" not in set(demo["run_coverage"]["status"])


def test_a_second_run_from_csv_files_agrees_to_rounding(demo, tmp_path):
    assert main(["demo", str(tmp_path / "it's data")]) == 0
    again = firmstress_build(
        tmp_path / "it's out", "--data", "it's data", "--vars", "{debt_at_risk_limit: 0.6}"
    ).succeeded()
    assert "SYNTHETIC" in again.printed
    where_from = ["source_file", "source_row", "example", "examples"]
    for mart in set(demo.published()) - {"run_settings"}:
        first, second = (b[mart].drop(columns=where_from, errors="ignore") for b in (demo, again))
        pd.testing.assert_frame_equal(first, second, rtol=1e-9, atol=1e-12, obj=mart)


def test_the_watchlist_joins_each_current_firms_signals_and_pds(demo):
    watchlist = demo["watchlist"].set_index("firm_id").sort_index()
    assert list(watchlist.index) == list(demo["firm_years"].query("fiscal_year == 2024")["firm_id"])
    signals = demo["warning_signals"].query("fiscal_year == 2024 and indicator != 'joint'")
    assert (
        watchlist["signals_on"].tolist() == signals.groupby("firm_id")["is_signal"].sum().tolist()
    )
    pds = demo["stressed_firm_years"].pivot(index="firm_id", columns=["horizon", "scenario"])["pd"]
    scored = watchlist.dropna(subset="pd")
    np.testing.assert_allclose(scored["pd"], pds[0, "adverse"], rtol=1e-6)
    np.testing.assert_allclose(scored["stressed_pd"], pds.drop(columns=0, level=0).max(axis=1))


@pytest.mark.parametrize("mart", MARTS)
def test_a_mart_has_one_row_for_each_value_of_its_grain(demo, mart):
    assert not demo[mart].empty and not repeated_keys(demo, mart)
