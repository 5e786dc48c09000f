"""Backtests the stress test of a user who has one year of statements and no defaults.

    python benchmarks/reference_path.py OUTPUT

OUTPUT is the folder of a whole build on a long panel. Each of its years in turn is the only one
known, and the reference values carry it through the two years of `macro` that followed.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
import pandas as pd

from firmstress.annual_pd.panels import read_catalogue
from firmstress.annual_pd.reference import read_reference
from firmstress.scenario.equations import equations_from_table
from firmstress.scenario.reference import with_reference
from firmstress.scenario.regressions import SCHEMA
from firmstress.stress import paths
from firmstress.stress.projection import Projector, Scoring
from firmstress.stress.simulation import Simulator
from firmstress.warehouse.settings import Settings


def _figures(firms: pd.DataFrame) -> dict[str, float]:
    return {
        "mean_pd": firms["pd"].mean(),
        "median_margin": (firms["operating_profit"] / firms["sales"]).median(),
        "median_roa": (firms["net_profit"] / firms["total_assets"]).median(),
        "median_leverage": (firms["total_liabilities"] / firms["total_assets"]).median(),
    }


def forecasts(warehouse: duckdb.DuckDBPyConnection) -> Iterator[dict[str, object]]:
    """A row per origin, horizon and kind of figure, for the firms that went on to file."""
    model, settings = read_reference().model, Settings.from_relation(warehouse.table("settings"))
    catalogue = read_catalogue(warehouse.table("annual_pd_catalogue"))
    slopes, history = (
        warehouse.table(n).df() for n in ("reference_sensitivities", "scenario_history")
    )
    economy = history.set_index("year")[["gdp_growth", "stock_return", "policy_rate"]].fillna(0)
    rows = warehouse.sql("""
        select years.* exclude (extras) from core_firm_years as years
        semi join (from core_eligibility where exclusion is null) using (firm_id, fiscal_year)
        order by firm_id
    """).df()
    rows["pd"] = model.predict(rows)
    for origin in sorted(set(rows["fiscal_year"]))[:-2]:
        firms = rows[rows["fiscal_year"] == origin].reset_index(drop=True)
        equations = with_reference(SCHEMA.empty_table(), slopes, firms, history[:0]).to_pandas()
        ahead = economy.loc[[origin + 1, origin + 2]].assign(horizon=[1, 2])
        ahead["policy_rate_change"] = ahead["policy_rate"] - economy["policy_rate"][origin]
        simulator = Simulator(firms, equations_from_table(equations), settings)
        projector = Projector(simulator, Scoring(model, catalogue, firms, is_absorbing=True))
        for horizon, year in enumerate(projector.years(paths.Path(ahead), {}), 1):
            later = rows[rows["fiscal_year"] == origin + horizon]
            stays = firms["firm_id"].isin(later["firm_id"])
            real = later[later["firm_id"].isin(firms["firm_id"])]
            for kind, each in {
                "ours": year[stays],
                "no_change": firms[stays],
                "real": real,
            }.items():
                yield {"kind": kind, "origin": origin, "horizon": horizon, **_figures(each)}


if __name__ == "__main__":
    with duckdb.connect(Path(sys.argv[1], "warehouse.duckdb"), read_only=True) as session:
        session.execute("use main_internal")
        table = 100 * pd.DataFrame(forecasts(session)).set_index(["kind", "origin", "horizon"])
    print(table["mean_pd"].unstack("kind").round(2).to_string())
    for name in ("ours", "no_change"):
        errors = table.loc[name] - table.loc["real"]
        print(name, pd.DataFrame({"size": errors.abs().mean(), "bias": errors.mean()}).round(2))
