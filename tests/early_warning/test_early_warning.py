"""The SQL against a brute-force search that starts from the same input file."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from running import firmstress_build, write_files

INDICATORS = {
    "debt_ratio": ("long_term_debt", "total_assets", 1),
    "leverage": ("total_assets", "equity", 1),
    "debt_to_cashflow_1": ("long_term_debt", "operating_cash_flow", 1),
    "debt_to_cashflow_2": ("total_liabilities", "operating_cash_flow", 1),
    "debt_to_cashflow_3": ("long_term_debt", "sales", 1),
    "net_margin": ("net_profit", "sales", -1),
    "orders": ("order_book", "total_assets", -1),
}
JOINT = ["debt_ratio", "debt_to_cashflow_3", "net_margin"]
# Table 6, column t+1, in percent.
TABLE_6 = [
    22.439024,
    3.98784799,
    6.64975452,
    37.4414168,
    4.81839108,
    21.716916,
    24.3981181,
    17.920437,
]


@dataclass(frozen=True)
class Case:
    seed: int
    mu: float | None
    horizon: int
    loss: str


def random_panel(seed):
    """Small whole numbers, so that ties, zeros and negative denominators abound."""
    rng = np.random.default_rng(seed)
    panel = pd.MultiIndex.from_product([range(700), range(2015, 2021)]).to_frame(
        False, ["n", "fiscal_year"]
    )
    rows = len(panel)
    weakness = rng.random(700)[panel["n"]]
    panel = panel.assign(
        firm_id="f" + panel["n"].astype(str),
        sector=np.select([panel["n"] < 12, panel["n"] < 250], ["thin", "a"], "b"),
        total_assets=rng.integers(10, 30, rows),
        total_liabilities=8 + rng.binomial(20, weakness),
        long_term_debt=rng.binomial(8, weakness),
        sales=rng.integers(0, 25, rows),
        net_profit=rng.binomial(10, 1 - weakness) - 4,
        operating_cash_flow=rng.binomial(8, 1 - weakness) - 2,
        order_book=rng.normal(size=rows) - weakness,
        paid_in_capital=rng.integers(1, 8, rows),
    )
    panel["equity"] = panel["total_assets"] - panel["total_liabilities"]
    for name in ("sales", "net_profit", "operating_cash_flow", "paid_in_capital", "order_book"):
        panel[name] = panel[name].where(rng.random(rows) > 0.05)
    return panel[rng.random(rows) > 0.05].drop(columns="n")


def table_6_firms():
    """In distress in 2009, and with the printed debt ratios a year later."""
    firms = pd.DataFrame({"firm_id": list("ABCDEFGH"), "long_term_debt": TABLE_6})
    firms = firms.assign(sector="paper", total_assets=100, total_liabilities=60, equity=40)
    return pd.concat(
        [firms.assign(fiscal_year=2009, paid_in_capital=100), firms.assign(fiscal_year=2010)]
    )


def score(rows, indicator):
    """The indicator turned so that high is risky, with infinity for the worst case."""
    numerator, denominator, direction = INDICATORS[indicator]
    top, bottom = direction * rows[numerator], rows[denominator]
    unusual = np.select(
        [bottom.isna(), top > 0, (top == 0) & (direction == 1)], [np.nan, np.inf, 0], np.nan
    )
    return (top / bottom).where(bottom > 0, unusual)


def with_outcomes(panel, horizon):
    known = panel.dropna(subset="paid_in_capital")
    outcomes = known[["firm_id"]].assign(
        year=known["fiscal_year"], distressed=known["equity"] < known["paid_in_capital"] / 2
    )
    return panel.assign(year=panel["fiscal_year"] + horizon).merge(outcomes, how="left")


def samples(panel, indicator, horizon):
    rows = with_outcomes(panel, horizon).assign(score=lambda rows: score(rows, indicator))
    kept = []
    for _, cell in (
        rows.query("long_term_debt > 0").dropna(subset="score").groupby(["year", "sector"])
    ):
        ordered = np.sort(cell["score"])
        tail = len(cell) // 100
        kept.append(cell[cell["score"].between(ordered[tail], ordered[-1 - tail])])
    rows = pd.concat(kept).dropna(subset="distressed").astype({"distressed": bool})
    return pd.concat([rows, rows.assign(sector="all")])


def loss(case, mu, signal, distressed):
    power = 2 if case.loss == "squared" else 1
    misses, alarms = (distressed & ~signal).mean(), (signal & ~distressed).mean()
    return (mu * misses) ** power + ((1 - mu) * alarms) ** power


@pytest.fixture(
    scope="module", params=[Case(1, None, 1, "squared"), Case(2, 0.6, 2, "linear")], ids=str
)
def run(request, tmp_path_factory):
    case, folder = request.param, tmp_path_factory.mktemp("warning")
    panel = random_panel(case.seed)
    panel.to_csv(folder / "statements.csv", index=False)
    write_files(
        folder,
        {
            "indicators.csv": "indicator,numerator,denominator,direction\n"
            "orders,order_book,total_assets,-1"
        },
    )
    given = f"miss_aversion: {case.mu}, " if case.mu else ""
    settings = f"{{{given}warning_horizon: {case.horizon}, warning_loss: {case.loss}}}"
    marts = ["+signal_performance", "+threshold_summary", "+threshold_distributions"]
    words = [
        "--data",
        ".",
        "--vars",
        settings,
        "--",
        "--indirect-selection",
        "cautious",
        "--select",
        *marts,
    ]
    return case, panel, firmstress_build(folder / "out", *words).succeeded()


@pytest.mark.parametrize("indicator", INDICATORS)
def test_thresholds_and_aucs_equal_a_brute_force_search(run, indicator):
    case, panel, build = run
    found = (
        build.table("sector_thresholds")
        .query("indicator == @indicator")
        .set_index(["year", "sector"])
    )
    cells = samples(panel, indicator, case.horizon).groupby(["year", "sector"])
    assert set(found.index) == set(cells.groups)
    assert found.xs("thin", level="sector")["is_borrowed"].all() and not found["is_borrowed"].all()
    for (year, sector), cell in cells:
        row = found.loc[year, sector]
        scores, distressed = cell["score"].to_numpy(), cell["distressed"].to_numpy()
        signal = scores.clip(max=1e15) > row["direction"] * row["threshold"]
        estimated_on = cells.get_group((year, "all")) if row["is_borrowed"] else cell
        mu = case.mu or 1 - estimated_on["distressed"].mean()
        assert row["firms"] == len(cell) and row["miss_aversion"] == pytest.approx(mu)
        assert row["loss"] == pytest.approx(loss(case, mu, signal, distressed))
        assert row["is_borrowed"] == (min(distressed.sum(), (~distressed).sum()) < 10)
        if row["is_borrowed"]:
            assert row["threshold"] == found.loc[(year, "all"), "threshold"]
            continue
        candidates = [scores > cut for cut in [*np.unique(scores)[::-1], -np.inf]]
        best = min(candidates, key=lambda each: round(loss(case, mu, each, distressed), 12))
        np.testing.assert_array_equal(signal, best)
        no_model = min(loss(case, mu, each, distressed) for each in (candidates[0], candidates[-1]))
        printed = min(mu * distressed.mean(), (1 - mu) * (~distressed).mean())
        measures = ["auc", "type1_error", "type2_error", "usefulness", "like_for_like_usefulness"]
        assert row[measures].tolist() == pytest.approx(
            [
                roc_auc_score(distressed, scores.clip(max=1e300)),
                (~best[distressed]).mean(),
                best[~distressed].mean(),
                printed - row["loss"],
                no_model - row["loss"],
            ]
        )


def test_every_firm_signals_by_the_threshold_known_in_its_year(run):
    case, panel, build = run
    thresholds = build.table("sector_thresholds").rename(columns={"year": "fiscal_year"})
    signals = build.table("warning_signals").set_index(["indicator", "firm_id", "fiscal_year"])
    expected = {}
    for indicator in JOINT:
        rows = panel.assign(indicator=indicator, score=score(panel, indicator)).dropna(
            subset="score"
        )
        rows = rows.merge(thresholds).set_index(["firm_id", "fiscal_year"])
        expected[indicator] = rows["score"].clip(upper=1e15) > rows["direction"] * rows["threshold"]
    expected["joint"] = pd.DataFrame(expected).dropna().all(axis="columns")
    for indicator, is_signal in expected.items():
        found = signals.loc[indicator].dropna(subset="is_signal")
        assert found["is_signal"].to_dict() == is_signal.to_dict()
        assert found.index.get_level_values("fiscal_year").min() == 2015 + case.horizon
        for (firm, year), years_on in found["years_on"].items():
            earlier = found["years_on"].get((firm, year - 1), 0)
            assert years_on == (earlier + 1) * is_signal[firm, year]


def test_hit_rates_judge_a_signal_by_the_later_outcome(run):
    case, panel, build = run
    signals = build.table("warning_signals").query("indicator == 'joint'")
    rows = with_outcomes(panel, case.horizon).query("long_term_debt > 0 and year == 2020")
    rows = rows.merge(signals[["firm_id", "fiscal_year", "is_signal"]]).dropna(
        subset=["is_signal", "distressed"]
    )
    signal, distressed = rows["is_signal"].astype(bool), rows["distressed"].astype(bool)
    found = build.table("signal_performance").set_index(["indicator", "sector", "year"])
    measures = ["hit_rate", "never_signal_hit_rate", "recall", "false_alarm_rate"]
    assert found.loc[("joint", "all", 2020), measures].tolist() == pytest.approx(
        [
            (signal == distressed).mean(),
            (~distressed).mean(),
            signal[distressed].mean(),
            signal[~distressed].mean(),
        ]
    )


def test_new_distress_and_its_lead_leave_out_firms_that_were_in_distress(run):
    case, panel, build = run
    signals = build.table("warning_signals").query("indicator == 'leverage'")
    rows = with_outcomes(panel, case.horizon).query(
        "long_term_debt > 0 and year == 2020 and equity >= paid_in_capital / 2"
    )
    rows = rows.merge(signals[["firm_id", "fiscal_year", "is_signal", "years_on"]])
    rows = rows.dropna(subset=["is_signal", "distressed"])
    signal, fell = rows["is_signal"].astype(bool), rows["distressed"].astype(bool)
    began = rows["fiscal_year"] - rows["years_on"] + 1
    expected = {
        "sound": len(rows),
        "recall_of_new": signal[fell].mean(),
        "false_alarm_rate_of_new": signal[~fell].mean(),
        "precision_of_new": fell[signal].mean(),
        "mean_lead_years": (2020 - began[signal & fell]).mean(),
    }
    found = build.table("signal_performance").set_index(["indicator", "sector", "year"])
    assert found.loc[("leverage", "all", 2020), list(expected)].to_dict() == pytest.approx(expected)


def test_the_summary_and_the_distributions_agree_with_the_thresholds(run):
    build = run[2]
    keys = ["indicator", "sector", "year"]
    thresholds = build.table("sector_thresholds").set_index(keys).sort_index()
    medians = thresholds.groupby(keys[:2])[["threshold", "auc"]].median()
    np.testing.assert_allclose(build.table("threshold_summary")[["threshold", "auc"]], medians)
    bins = build.table("threshold_distributions")
    alarms = (
        (bins["share_of_not_distressed"] * (bins["bin"] > 0)).groupby([bins[k] for k in keys]).sum()
    )
    np.testing.assert_allclose(alarms, thresholds["type2_error"].fillna(0), atol=1e-12)
    assert set(bins["bin"].abs()) == {1, 2, 3, 4, 5}


def test_the_event_study_reproduces_table_6_beside_firms_never_in_distress(tmp_path):
    firms = table_6_firms()
    sound = firms.iloc[[0, 8]].assign(firm_id="sound", paid_in_capital=10, long_term_debt=[5, 7])
    pd.concat([firms, sound]).to_parquet(tmp_path / "statements.parquet")
    words = [
        "--data",
        ".",
        "--",
        "--indirect-selection",
        "cautious",
        "--select",
        "+distress_event_study",
    ]
    build = firmstress_build(tmp_path / "out", *words).succeeded()
    study = build.table("distress_event_study").query("indicator == 'debt_ratio'")
    assert study["years_from_distress"].tolist() == [0, 1]
    measures = ["mean_value", "median_value", "never_distressed_mean", "never_distressed_median"]
    assert (100 * study.iloc[1][measures]).tolist() == pytest.approx(
        [17.4214882, 19.8186765, 7, 7], abs=1e-6
    )
