"""Writes small sets of results by hand, with the marts that `firmstress compare` reads."""

from contextlib import closing
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet

from firmstress.compare.comparison import compare
from firmstress.compare.sets import PublishedSet
from firmstress.warehouse.manifests import MANIFEST, Manifest, write_whole

THRESHOLD = 0.25
SETTINGS = {
    "amount_multiple": "1.0",
    "currency": "EUR",
    "stress_start_year": "2024",
    "default_definition": "insolvency",
    "pd_models": '["logit_1","ridge"]',
    "tax_rate": "0.25",
    "out": "output",
}


class Firm(NamedTuple):
    pd: float
    debt: float
    # A year into each scenario.
    stressed_pd: float
    survival: float = 1
    assets: float = 1000


def write_set(
    folder,
    firms,
    name="2025-01-01_120000",
    scenarios=(("adverse", -4),),
    champion="logit_1",
    excluded=(),
    files=(("statements.csv", "a"),),
    frozen=(),
    **settings,
):
    """`firms` is by id, and `scenarios` gives each name with its GDP growth."""
    settings = SETTINGS | settings
    year, years, headlines = int(settings["stress_start_year"]), [], []
    for rank, (scenario, _) in enumerate(scenarios):
        for horizon in (0, 1):
            rows = [_firm_year(firm, horizon) | {"firm_id": key} for key, firm in firms.items()]
            years += [row | {"scenario": scenario, "horizon": horizon} for row in rows]
            shared = {
                "scenario": scenario,
                "horizon": horizon,
                "fiscal_year": year + horizon,
                "currency": settings["currency"],
                "amount_multiple": float(settings["amount_multiple"]),
                "scenario_rank": rank,
                "is_quoted_scenario": rank == len(scenarios) - 1,
                "is_worst_year": horizon == 1,
            }
            headlines += [shared | figure for figure in _headlines(rows)]
    recorded = {"setting": settings.items(), "input_sha256": files, "frozen_model_sha256": frozen}
    marts = {
        "headlines": headlines,
        "stressed_firm_years": years,
        "stress_summary": [{"scenario": scenarios[0][0], "expected_survivors": 1.0}],
        "run_settings": [
            {"kind": kind, "name": key, "value": value, "is_synthetic": True}
            for kind, entries in recorded.items()
            for key, value in entries
        ],
        "dim_firms": [{"firm_id": key, "name": f"Firm {key}", "sector": "trade"} for key in firms],
        "firm_years": [
            {"firm_id": key, "fiscal_year": year, "total_assets": float(firm.assets)}
            for key, firm in firms.items()
        ],
        "stress_exclusions": [
            {"firm_id": key, "reason": "missing_sales"} for key in ("elsewhere", *excluded)
        ],
        "scenario_values": [
            {"scenario": key, "horizon": 1, "sector": "all", "variable": "gdp_growth", "value": gdp}
            for key, gdp in scenarios
        ],
        "dim_scenarios": [{"scenario": key, "is_baseline": gdp > 0} for key, gdp in scenarios],
        "dim_models": [{"model": champion, "members": champion, "is_champion": True}],
        "model_performance": [
            {"sample": "out_of_time", "auc": 0.8, "threshold": THRESHOLD, "is_champion": True}
        ],
        "vintage_counts": [{"vintage": year, "received": len(firms), "kept": len(firms)}],
    }
    (folder / "marts").mkdir(parents=True)
    for mart, rows in marts.items():
        pyarrow.parquet.write_table(pa.Table.from_pylist(rows), folder / f"marts/{mart}.parquet")
    listed = [f"marts/{mart}.parquet" for mart in marts]
    write_whole(folder / MANIFEST, Manifest(name=name, inputs=str(files), files=listed))
    return folder


def compared(old, new):
    with closing(PublishedSet(old)) as before, closing(PublishedSet(new)) as after:
        return compare(before, after)


def splits(comparison):
    """Every split, by scenario, horizon and measure. Today's scenario is None."""
    return {
        (case.scenario, horizon, measure): move.split
        for case in (comparison.today, *comparison.scenarios)
        for horizon, year in case.years.items()
        for measure, move in year.items()
        if move.split
    }


def _firm_year(firm, horizon):
    pd, survival = (firm.stressed_pd, firm.survival) if horizon else (firm.pd, 1)
    return {
        "pd": float(pd),
        "is_at_risk": pd >= THRESHOLD,
        "survival": float(survival),
        "financial_debt": float(firm.debt),
        "expected_debt": float(firm.debt * survival),
    }


def _headlines(rows):
    survivors = sum(row["survival"] for row in rows)
    values = {
        ("mean_pd", "fraction"): sum(row["survival"] * row["pd"] for row in rows) / survivors,
        ("debt_at_risk", "amount"): sum(row["expected_debt"] * row["is_at_risk"] for row in rows),
    }
    return [
        {"measure": measure, "label": measure, "unit": unit, "value": value, "measure_rank": rank}
        for rank, ((measure, unit), value) in enumerate(values.items())
    ]
