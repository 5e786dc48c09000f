import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit

from firmstress.annual_pd.model import Member, PdModel
from firmstress.estimators.calibration import Calibration
from firmstress.estimators.features import Feature, Features, Scaling
from firmstress.estimators.logits import Polynomial
from firmstress.scenario.equations import Equation, Term
from firmstress.stress import analogues, attribution, draws, projection, reverse
from firmstress.stress.donors import NEIGHBOURS, Donors
from firmstress.stress.draws import summarise_draws
from firmstress.stress.paths import Path
from firmstress.stress.percentiles import PERCENTILES, SUMS, Groups
from firmstress.stress.projection import Scoring
from firmstress.stress.setup import StressTest, projectors_for
from firmstress.stress.simulation import Simulator
from firmstress.stress.slopes import Channel, Slopes
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings
from simulating import firm, steady
from worlds import with_every_account

GROWTH = "ln(now.sales / before.sales)"
EQUATIONS = {
    "sales": Equation({"gdp_growth": Term(1)}),
    "costs": Equation({"log_sales_change": Term(0)}),
}
MEASURES = pd.DataFrame(
    [
        ("growth", "ratio", GROWTH),
        ("assets", "ratio", "ln(now.total_assets / before.total_assets)"),
        ("shrinks", "condition", f"{GROWTH} < -0.1"),
        ("thin_cover", "condition", "now.operating_profit < 2 * now.financial_costs"),
    ],
    columns=["name", "kind", "expression"],
)


def known_donors(firms, exit_chance):
    """Sales grow by GDP plus a normal error with a deviation of 0.1, and assets by half of that."""
    half = 0.05 * stats.norm.ppf((np.arange(NEIGHBOURS) + 0.5) / NEIGHBOURS)
    sales = Channel(variables=["gdp_growth"], slopes=[1], covariance=[[0.04]], reach=2, start=[0])
    return Donors(
        before=dict.fromkeys(["sales", "total_assets"], 0 * half),
        after=dict.fromkeys(["sales", "total_assets"], half),
        neighbours=np.tile(np.arange(NEIGHBOURS), (NEIGHBOURS + firms, 1)),
        exit_chance=np.full(NEIGHBOURS + firms, exit_chance),
        slopes=Slopes(ordinary={"gdp_growth": 0}, channels={"sales": sales}),
    )


def stress_test(path, firms=40, arrears=0.0, exit_chance=0.0, **settings):
    """The log-odds of default are -3 - 5 x growth."""
    slopes = {"growth": -5} | ({"is_in_default": arrears} if arrears else {})
    same = Scaling(knots=[-9, 9], scores=[-9, 9], median=0)
    member = Member(
        name="known",
        features=Features(scalings=dict.fromkeys(slopes, same)),
        scorer=Polynomial(intercept=-3, slopes=list(slopes.values())),
    )
    model = PdModel(members=[member], calibration=Calibration(intercept=0, slope=1), threshold=1)
    start = pd.DataFrame(0.0, range(firms), list(slopes))
    scoring = Scoring(model, [Feature("growth", expression=GROWTH)], start, not arrears)
    population = pd.DataFrame([firm(firm_id=str(n), size_class="small") for n in range(firms)])
    checked = Settings(**settings)
    simulator = Simulator(with_every_account(population), EQUATIONS, checked)
    donors = known_donors(firms, exit_chance) if checked.stress_draws else None
    projectors = projectors_for(simulator, donors, scoring)
    return StressTest(
        projectors, {name: {"s": Path(path)} for name in projectors}, MEASURES, checked
    )


def summarised(test, part, projection="draws", lean=0):
    rows = summarise_draws(test, ResultCache(test.settings)).to_pandas()
    rows = rows[(rows["projection"] == projection) & (rows["lean"] == lean)]
    if part == "firms":
        firms = rows.drop(columns=["pd_bands", "percentiles"]).dropna(subset="firm_id")
        return firms.reset_index(drop=True)
    cells = rows.dropna(subset=part)[["firm_id", "horizon", part]].itertuples(index=False)
    return pd.DataFrame(
        {"firm_id": firm_id, "horizon": horizon} | each
        for firm_id, horizon, cell in cells
        for each in cell
    )


def vary_one_at_a_time(test):
    return attribution.vary_one_at_a_time(test, ResultCache(test.settings))


def reverse_stress(test):
    return reverse.reverse_stress(test, ResultCache(test.settings))


def test_draws_keep_the_tail_that_the_expected_path_loses():
    test = stress_test(steady(1), stress_draws=100)
    drawn, expected = summarised(test, "firms"), summarised(test, "firms", "path")
    assert (expected["shrinks"] == 0).all() and np.allclose(expected["pd"], expit(-3))
    shrinks = drawn["shrinks"].sum() / drawn["survival"].sum()
    assert shrinks == pytest.approx(stats.norm.cdf(-1), abs=0.003)
    true_pd = stats.norm(0, 0.1).expect(lambda growth: expit(-3 - 5 * growth))
    assert drawn["pd"].mean() == pytest.approx(true_pd, rel=0.005)
    assert (abs(drawn["pd"] - true_pd) < drawn["pd_std_error"]).all()


@pytest.mark.parametrize("arrears", [0, 2])
def test_a_firms_bands_of_pds_average_to_its_pd(arrears):
    test = stress_test(steady(2), arrears=arrears, stress_draws=50)
    bands, firms = summarised(test, "pd_bands"), summarised(test, "firms")
    bands["pd"] *= bands["weight"]
    sums = bands.groupby(["firm_id", "horizon"])[["weight", "pd"]].sum()
    np.testing.assert_allclose(sums["weight"], 1)
    np.testing.assert_allclose(sums["pd"], firms.groupby(["firm_id", "horizon"])["pd"].first())
    in_default = bands.query("was_in_default and horizon == 1")["weight"].sum() / (len(sums) / 2)
    assert in_default == pytest.approx(expit(-3) if arrears else 0)
    assert summarised(test, "pd_bands", "path").empty


def test_a_firms_fan_has_the_true_percentiles_of_its_pd():
    test = stress_test(steady(1), stress_draws=200)
    fan = summarised(test, "firms")[["pd_p10", "pd_p50", "pd_p90"]]
    # The log-odds are -3 less five times a normal growth, whose deviation is 0.1.
    true = stats.norm(-3, 0.5).ppf([0.1, 0.5, 0.9])
    np.testing.assert_allclose(logit(fan).mean(), true, atol=0.08)
    assert summarised(test, "firms", "path")["pd_p50"].isna().all()


def test_a_donors_year_is_drawn_whole_and_gives_the_true_percentiles():
    rows = summarised(stress_test(steady(1), firms=400), "percentiles")
    rows = rows.query("sector == 'all' and size_class == 'all'").set_index("indicator")
    growth, assets = (rows.loc[name, "p10":"p90"].astype(float) for name in ("growth", "assets"))
    np.testing.assert_allclose(
        growth, 0.1 * stats.norm.ppf([0.1, 0.25, 0.5, 0.75, 0.9]), atol=0.004
    )
    np.testing.assert_allclose(assets, growth / 2, atol=1e-12)


def test_firms_leave_by_default_and_otherwise_and_totals_count_the_rest():
    years = summarised(stress_test(steady(2), 1, exit_chance=0.1, stress_draws=200), "firms")
    first, later = expit(-3), stats.norm(0, 0.1).expect(lambda growth: expit(-3 - 5 * growth))
    there = 0.9 * (1 - first) * np.array([1, 0.9 * (1 - later)])
    assert list(years["survival"]) == pytest.approx(there, rel=1e-3)
    assert list(years["cumulative_pd"]) == pytest.approx(first + np.cumsum(there * later), rel=0.01)
    assert list(years["financial_debt"]) == pytest.approx(200 * there, rel=0.01)


@pytest.mark.parametrize("lean", [-1, 1])
def test_an_end_of_the_interval_is_the_scenario_at_that_end_of_the_slope(lean):
    # The slope is 1, give or take twice 0.2.
    leaning = summarised(stress_test(steady(1, gdp_growth=-0.1)), "firms", lean=lean)
    moved = summarised(stress_test(steady(1, gdp_growth=-0.1 * (1 - 0.4 * lean))), "firms")
    np.testing.assert_allclose(leaning["pd"], moved["pd"])


@pytest.mark.parametrize("lean", [-1, 1])
def test_an_interval_from_a_few_draws_is_that_from_all(monkeypatch, lean):
    test = stress_test(steady(2, gdp_growth=-0.1), firms=200, stress_draws=40)
    whole, centre = summarised(test, "firms", lean=lean), summarised(test, "firms")
    monkeypatch.setattr(draws, "_ROWS_FOR_INTERVALS", 600)
    short = summarised(test, "firms", lean=lean)
    assert not short["pd"].equals(whole["pd"])
    np.testing.assert_allclose(short["pd"], whole["pd"], rtol=0.03)
    for name in ("survival", "operating_profit"):
        moves = [(each[name] - centre[name]).sum() for each in (short, whole)]
        assert moves[0] == pytest.approx(moves[1], rel=0.05)
    pd.testing.assert_frame_equal(summarised(test, "firms"), centre)


def test_kept_years_give_the_same_accounts_in_scenarios_of_any_length():
    fresh = stress_test(steady(1)).projectors["draws"]
    keeping = fresh.keeping(10**6)
    for years, growth in ((2, -0.1), (3, 0.05), (1, 0), (3, -0.02)):
        path = Path(steady(years, gdp_growth=growth))
        pd.testing.assert_frame_equal(*(pd.concat(p.years(path, {})) for p in (fresh, keeping)))
    assert keeping.simulator.kept


@pytest.mark.parametrize("share_missing", [0.2, 1])
@pytest.mark.parametrize("count", [1, 30, 2000])
def test_percentiles_by_group_are_those_of_pandas(count, share_missing):
    random = np.random.default_rng(count)
    ratio = random.normal(size=(6, count)).round(1)
    ratio[random.random(ratio.shape) < share_missing] = np.nan
    labels = {"sector": [f"s{n}" for n in range(30)], "size_class": ["large", "small"]}
    firms = pd.DataFrame({name: random.choice(each, count) for name, each in labels.items()})
    groups = Groups(firms)
    found = groups.means(groups.percentile_sums(ratio))
    found = pd.DataFrame(found, columns=[*labels, *SUMS[1:]]).set_index(list(labels)).astype(float)

    firms = pd.concat(firms.assign(draw=at, ratio=each) for at, each in enumerate(ratio)).dropna()
    firms = pd.concat([firms, firms.assign(sector="all")])
    cells = pd.concat([firms, firms.assign(size_class="all")]).groupby([*labels, "draw"])["ratio"]
    expected = {f"p{p}": cells.quantile(p / 100) for p in PERCENTILES} | {"firms": cells.size()}
    expected = pd.DataFrame(expected).groupby(list(labels)).mean()
    assert list(found.sort_index().index) == list(expected.index)
    np.testing.assert_allclose(found.sort_index()[SUMS[1:]], expected[SUMS[1:]], atol=1e-12)


def test_results_do_not_depend_on_the_batch_and_memory_not_on_the_draws(monkeypatch):
    whole = summarised(stress_test(steady(2), firms=200), "firms")
    monkeypatch.setattr(analogues, "_BATCH_ROWS", 1400)
    peaks = []
    for count in (20, 200):
        tracemalloc.start()
        batched = summarised(stress_test(steady(2), 200, stress_draws=count, threads=1), "firms")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        if count == 20:
            pd.testing.assert_frame_equal(batched, whole)
    assert peaks[1] < 2 * peaks[0]


@pytest.mark.parametrize("arrears", [0.0, 2.0])
def test_cumulative_pd_and_expected_defaults_follow_the_chain(arrears):
    year = summarised(stress_test(steady(1), 1, arrears, stress_draws=0), "firms", "path").iloc[0]
    first = expit(-3)
    marginal = first * expit(-3 + arrears) + (1 - first) * first
    assert (year["pd"], year["cumulative_pd"]) == pytest.approx((marginal, 1 - (1 - first) ** 2))
    assert year["expected_default"] == pytest.approx(marginal if arrears else (1 - first) * first)


def test_each_variable_moves_alone_from_a_benchmark_at_the_start():
    path = steady(1, gdp_growth=-0.1, starting_gdp_growth=0.02, sales_shock=-0.2)
    found = vary_one_at_a_time(stress_test(path, stress_draws=0)).to_pandas()
    growth = {"benchmark": 0.02, "gdp_growth": -0.1, "sales_shock": 0.02 + np.log(0.8)}
    assert found.set_index("variant")["mean_pd"].to_dict() == pytest.approx(
        {name: expit(-3 - 5 * value) for name, value in growth.items()}
    )


def test_attribution_on_fewer_draws_repeats_the_scenario_on_the_same_ones(monkeypatch):
    monkeypatch.setattr(projection, "_ROWS_FOR_TOTALS", 2000)
    test = stress_test(steady(1, gdp_growth=-0.1, starting_gdp_growth=0.02), 400)
    assert test.headline[0].for_totals().simulator.draws == 5
    found = vary_one_at_a_time(test).to_pandas().set_index("variant")["mean_pd"]
    assert found["scenario"] == found["gdp_growth"]
    assert found["scenario"] == pytest.approx(summarised(test, "firms")["pd"].mean(), rel=0.02)


def test_blocks_of_draws_add_up_to_the_whole(monkeypatch):
    test = stress_test(steady(2), stress_draws=10)
    whole = [summarised(test, part) for part in ("firms", "percentiles")]
    monkeypatch.setattr("firmstress.stress.draws._FEWEST_ROWS_IN_BLOCK", 1)
    monkeypatch.setattr("firmstress.stress.draws._ROWS_FOR_INTERVALS", 1)
    for part, expected in zip(("firms", "percentiles"), whole, strict=True):
        keys = list(expected.filter(["firm_id", "horizon", "sector", "size_class", "indicator"]))
        found, expected = (
            each.sort_values(keys, ignore_index=True) for each in (summarised(test, part), expected)
        )
        pd.testing.assert_frame_equal(found, expected, rtol=1e-9)


def test_reverse_stress_finds_the_multiple_worked_out_by_hand():
    test = stress_test(steady(1, sales_shock=-0.04), stress_draws=0, debt_at_risk_limit=0.5)
    rows = reverse_stress(test).to_pandas()
    # Cover falls below 2 once sales have lost 60 of 1,000.
    assert 1.5 <= rows["multiple"].iloc[0] <= 1.51
    grid = rows[rows["scenario"].isna()].query("policy_rate_change == 0")
    assert grid["is_breached"].tolist() == (1000 * np.exp(2 * grid["gdp_growth"]) < 940).tolist()


@pytest.mark.parametrize(("limit", "multiple"), [(0.01, 0), (0.1, 1.714), (0.9, np.nan)])
def test_a_limit_can_be_passed_at_once_or_never(limit, multiple):
    test = stress_test(steady(1, gdp_growth=-0.1), 1, stress_draws=0, expected_defaults_limit=limit)
    # Survivors of the first year default at 0.1 when expit(-3 + multiple / 2) = 0.1 / 0.9526.
    found = reverse_stress(test).to_pandas()["multiple"].iloc[0]
    assert found == pytest.approx(multiple, abs=0.01, nan_ok=True)


@pytest.mark.parametrize("crossing", [0.003, 0.2499, 0.61, 1.0, 1.9, 4.321])
@pytest.mark.parametrize(("steepness", "most_runs"), [(0.1, 3), (1e6, 11)])
def test_the_smallest_multiple_is_that_of_bisection_in_few_runs(crossing, steepness, most_runs):
    tried = []

    class Curve(reverse._Limit):
        def peak(self, path, multiple):
            tried.append(multiple)
            share = 0.01 + 0.9 * expit(steepness * (multiple - crossing))
            return {"multiple": multiple, "peak_value": share}

    limit = 0.46 if steepness < 1 else 0.02
    found = Curve(None, "", "", limit).smallest_multiple(None)["multiple"]
    edge = crossing + logit((limit - 0.01) / 0.9) / steepness
    assert found == (np.floor(128 * edge) + 1) / 128
    assert len(set(tried) - set(reverse._MULTIPLES)) <= most_runs


def test_lagged_default_is_weighted_by_the_previous_pd_year_after_year():
    years = summarised(stress_test(steady(3), 1, 2.0, stress_draws=0), "firms", "path")
    expected = [expit(-3)]
    for _ in range(3):
        expected.append(expected[-1] * expit(-1) + (1 - expected[-1]) * expit(-3))
    assert list(years["pd"]) == pytest.approx(expected[1:])


@pytest.mark.parametrize(
    "run",
    [
        lambda test, name: summarise_draws(test, ResultCache(test.settings, name)),
        lambda test, name: attribution.vary_one_at_a_time(test, ResultCache(test.settings, name)),
        lambda test, name: reverse.reverse_stress(test, ResultCache(test.settings, name)),
    ],
    ids=["draws", "attribution", "reverse"],
)
def test_only_what_changed_is_projected_again(run, tmp_path, monkeypatch):
    path, projected, project = steady(1, gdp_growth=-0.1), [], projection.Projector.project
    first = stress_test(path, 5, stress_draws=2, debt_at_risk_limit=0.5, out=str(tmp_path))

    def counted(self, *arguments):
        projected.append(1)
        return project(self, *arguments)

    def share_redone(test):
        projected.clear()
        reused, redone = run(test, "kept"), len(projected)
        assert reused.to_pylist() == run(test, None).to_pylist()
        return redone / (len(projected) - redone)

    def with_scenarios(**rows):
        paths = {name: Path(each) for name, each in rows.items()}
        return replace(first, paths=dict.fromkeys(first.paths, paths))

    monkeypatch.setattr(projection.Projector, "project", counted)
    assert share_redone(first) == 1
    assert share_redone(with_scenarios(renamed=path)) == 0
    assert 0 < share_redone(with_scenarios(s=path, new=steady(1, gdp_growth=-0.03))) < 0.7
    assert share_redone(with_scenarios(s=path.assign(cost_shock=0.02))) > 0
    assert share_redone(other_firms := replace(first, inputs="other firms")) == 1
    other_limit = first.settings.model_copy(update={"debt_at_risk_limit": 0.4})
    assert share_redone(replace(other_firms, settings=other_limit)) < 1
    other_tax = first.settings.model_copy(update={"tax_rate": 0.1})
    assert share_redone(replace(other_firms, settings=other_tax)) == 1
