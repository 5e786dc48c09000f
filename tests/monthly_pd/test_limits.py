import duckdb
import pytest

from firmstress.monthly_pd.limits import limits_of
from firmstress.warehouse.settings import Settings


@pytest.mark.parametrize("share", [0, 0.005, 0.035])
@pytest.mark.parametrize("rows", [1, 200, 250_001])
def test_the_limits_are_duckdbs_quantiles_and_an_absent_ratio_has_none(share, rows):
    session = duckdb.connect()
    months = session.sql(
        f"""select 'training' as sample, sin(range) as spread_roa, cos(range) as spread_leverage,
        cast(null as double) as spread_growth, 0 as filed_roa, 0 as filed_growth
        from range({rows})"""
    )
    unfrozen = session.sql("select 0 as limits, 0 as means, 0 as median_leverage where false")
    (ours,) = limits_of(months, unfrozen, Settings(monthly_outlier_share=share)).to_pylist()
    ((ends, median),) = months.aggregate(
        f"quantile_disc(spread_roa, [{share}, 1 - {share}]), median(spread_leverage)"
    ).fetchall()
    assert ours["roa_limits"] == ends and ours["median_leverage"] == pytest.approx(median)
    assert ours["growth_limits"] is None and ours["growth_mean"] is None
