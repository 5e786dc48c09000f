"""Checks of the stress test that hold for any build."""

import numpy as np
import pandas as pd

from firmstress.stress.formulas import evaluate
from firmstress.stress.setup import StressTest
from firmstress.warehouse.frames import floats
from running import warehouse_of

# For each driver, a move that hurts.
HARSHER = {
    "gdp_growth": -0.03,
    "stock_return": -0.2,
    "policy_rate_change": 0.03,
    "sales_shock": -0.1,
    "cost_shock": 0.05,
    "exchange_rate_shock": 0.3,
}
TABLES = (
    "settings run_scope core_population scenario_equations stress_donors stress_drivers "
    "stress_measures annual_pd_panel annual_pd_catalogue annual_pd_models"
)


def headline_of(build):
    """The projector that is quoted, and its scenarios."""
    with warehouse_of(build) as warehouse:
        tables = {name: warehouse.table(f"main_internal.{name}") for name in TABLES.split()}
        return StressTest.read(tables).headline


def assert_harsher_is_never_safer(build, trials=8):
    """Random scenarios, each against itself with one driver made worse in one year."""
    (projector, paths), random = headline_of(build), np.random.default_rng(0)

    def cumulative_pds(path):
        return np.array(
            [year["cumulative_pd"].mean() for year in projector.years(path, {}, range(3))]
        )

    rises = []
    for driver in np.resize(list(HARSHER), trials):
        mild = paths["adverse"].scaled(random.uniform(-0.5, 1.5))
        in_year = mild.rows["horizon"].to_numpy() == random.integers(1, 4)
        harsh = mild.changed(**{driver: floats(mild.rows[driver]) + HARSHER[driver] * in_year})
        rises.append(cumulative_pds(harsh) - cumulative_pds(mild))
        assert (rises[-1] >= -1e-12).all(), (driver, rises[-1])
    assert np.max(rises) > 1e-4


def assert_worse_accounts_never_lower_a_pd(build):
    """Through the project's own ratios, with the accounts that must move along."""
    projector = headline_of(build)[0]
    scoring, firms = projector.scoring, projector.simulator.firms
    now = {name: floats(firms[name]) for name in firms.select_dtypes("number")}
    used = {f.name: f.expression for f in scoring.catalogue if f.name in scoring.model.scalings}
    used = {name: sql for name, sql in used.items() if sql}
    step = now["total_assets"] * np.random.default_rng(0).lognormal(-3, 2, len(firms))

    def pds(**changes):
        worse = now | {name: now[name] + change for name, change in changes.items()}
        moved = {name: evaluate(sql, worse, now) for name, sql in used.items()}
        return scoring.model.predict(scoring.start.assign(**moved))

    usual = pds()
    for changes in (
        {"net_profit": -step},
        {"net_profit": -step, "operating_profit": -step, "operating_costs": step},
        {"net_profit": -step, "financial_costs": step},
        {"financial_debt": step, "total_liabilities": step, "equity": -step},
        {"market_value": -now["market_value"] * step / (step + now["total_assets"])},
    ):
        assert (pds(**changes) >= usual - 1e-12).all(), list(changes)
    assert pds(financial_debt=step, total_liabilities=step, equity=-step).mean() > usual.mean()


def errors_over_no_change(build):
    """By indicator. The margin's tenth percentile is that of firms with hardly any sales."""
    rows = build["stress_backtests"]
    rows = rows[(rows["indicator"] != "operating_margin") | (rows["percentile"] != 10)]
    errors = pd.crosstab(rows["indicator"], rows["forecast"], rows["error"].abs(), aggfunc="mean")
    return errors["configured"] / errors["no_change"]


def interval_coverage(build):
    rows = build["stress_backtests"].query("indicator.str.startswith('interval_coverage')")
    return rows.groupby("indicator")["observed"].mean()
