import numpy as np
import pandas as pd
import pytest

from firmstress.intensity import simulation
from firmstress.intensity.model import BASES, IntensityModel
from firmstress.intensity.projection import project_pds
from firmstress.settings import Settings
from intensities import listed_economy


def project(panel, macro, model, **settings):
    checked = Settings(intensity_simulations=200, **settings)
    models = {"market": model.model_dump_json()}
    rows = project_pds(panel, models, macro, {"slump": 2}, 2019, checked).to_pylist()
    return {row["variant"]: row for row in rows}


@pytest.fixture(scope="module")
def economy():
    panel, macro = listed_economy(firms=150)
    return panel, macro, IntensityModel.fit(panel, BASES["market"], 0.01)


def medians(row, country="all"):
    groups = pd.DataFrame(row["groups"]).query(f"sector == 'all' and country == '{country}'")
    return groups.set_index("horizon_months")["median_pd"]


def test_month_zero_is_the_models_own_pd_and_workers_do_not_matter(economy):
    panel, _, model = economy
    rows = project(*economy)
    own = model.curves(panel[panel["is_start"]].sort_values("firm_id"), np.array([12]))[0][:, 0]
    start = pd.DataFrame(rows["scenario"]["firms"]).query("horizon_months == 0")
    np.testing.assert_allclose(start.sort_values("firm_id")["pd"], own, rtol=1e-4)
    assert medians(rows["scenario"])[0] == pytest.approx(np.median(own), rel=1e-4)
    assert rows == project(*economy, threads=1)


def test_a_slump_raises_the_median_as_far_as_the_true_equation_says(economy):
    panel, _, model = economy
    rows = project(*economy)
    # Growth 4 points lower takes 0.2 a month off the distance, which reverts by a tenth a month.
    gaps = 2 * (1 - 0.9 ** np.arange(13, 25))
    firms = panel[panel["is_start"]]
    lowered = firms.assign(
        distance_to_default_level=firms["distance_to_default_level"] - gaps.mean(),
        distance_to_default_trend=firms["distance_to_default_trend"] - gaps[-1] + gaps.mean(),
    )
    now, then = (np.median(model.curves(each, np.array([12]))[0]) for each in (firms, lowered))
    ratio = medians(rows["scenario"])[24] / medians(rows["benchmark"])[24]
    assert ratio > 2 and ratio == pytest.approx(then / now, rel=0.25)
    assert medians(rows["gdp_growth"])[24] == medians(rows["scenario"])[24]


def test_a_country_follows_its_own_variable(economy):
    panel, macro, model = economy
    panel = panel.assign(country=np.where(panel["firm_id"] < "5", "Chile", "Peru"))
    calm = macro[macro["scenario"].isna()].assign(variable="peru_gdp_growth")
    rows = project(panel, pd.concat([macro, calm]), model)
    for country, is_hit in (("Chile", True), ("Peru", False)):
        gap = medians(rows["scenario"], country)[24] - medians(rows["benchmark"], country)[24]
        assert (gap > 0) == is_hit


def test_variants_on_fewer_simulations_stay_close_and_leave_the_scenario_alone(
    economy, monkeypatch
):
    monkeypatch.setattr(simulation, "_BLOCK_ROWS", 600)
    whole = project(*economy)
    monkeypatch.setattr(simulation, "_VARIANT_ROWS", 1)
    fewer = project(*economy)
    assert fewer["scenario"] == whole["scenario"] and fewer["benchmark"] != whole["benchmark"]
    np.testing.assert_allclose(medians(fewer["benchmark"]), medians(whole["benchmark"]), rtol=0.02)
    assert medians(fewer["gdp_growth"])[24] == pytest.approx(medians(fewer["scenario"])[24])
