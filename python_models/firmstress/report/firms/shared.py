"""What the pages on firms show that belongs to no single firm: the run, the names, the sectors."""

import json
from dataclasses import asdict
from typing import Any

import pandas as pd

from firmstress.report.cautions import reminder
from firmstress.report.firms.records import AMOUNTS, PD_HISTORY, RATIOS
from firmstress.report.firms.standing import Quoted
from firmstress.report.marts import Marts
from firmstress.report.words import label, small_percent

_QUARTILES = "quantile_cont({0}, [0.25, 0.5, 0.75])"
# A sector's only firm would be compared with itself.
_HAS_PEERS = "having count(*) > 1"


def shared_facts(marts: Marts, quoted: Quoted | None) -> dict[str, Any]:
    return {
        "start_year": marts.start_year,
        "currency": marts.money.currency,
        "amount_multiple": marts.money.multiple,
        "cover_threshold": float(marts.settings["cover_threshold"]),
        "default_means": default_means(marts),
        "at_risk_means": at_risk_means(marts),
        "borrowed": reminder(marts),
        "quoted": quoted and asdict(quoted),
        "baseline": marts.baseline,
        "scenarios": marts.scenarios[::-1],
        "has_draws": has_draws(marts),
        "features": _records(
            marts("""
                select feature, min(label) as label, min(typical_value) as typical_value
                from pd_drivers group by feature order by feature
            """)
        ),
        "indicators": _records(
            marts("""
                select distinct indicator, replace(formula, '_', ' ') as formula, direction
                from sector_thresholds, this_run where year <= start_year order by indicator
            """)
        ),
        "sectors": _sector_figures(marts),
    }


def has_draws(marts: Marts) -> bool:
    return len(marts("select 1 from stress_summary where projection = 'draws' limit 1")) > 0


def at_risk_means(marts: Marts) -> str:
    champion = marts("from dim_models where is_champion and family = 'annual'")
    level = "".join(f" of {small_percent(each)}" for each in champion["threshold"])
    return f"A firm is at risk when its PD reaches the model's threshold{level}."


def default_means(marts: Marts) -> str:
    words = label(marts.settings["default_definition"])
    return words[0].lower() + words[1:]


def _sector_figures(marts: Marts) -> dict[str, list[dict[str, Any]]]:
    """Each sector's quartiles of PD and ratios by year, and its median accounts today."""
    ratios = ", ".join(f"{_QUARTILES.format(name)} as {name}" for name in RATIOS)
    amounts = ", ".join(f"median({name}) as {name}" for name in AMOUNTS)
    queries = {
        "pds": f"select sector, fiscal_year, {_QUARTILES.format('pd')} as pd from ({PD_HISTORY})",
        "ratios": f"select sector, fiscal_year, {ratios} from firm_years",
        "accounts": f"""
            select sector, fiscal_year, count(*) as firms, {amounts} from firm_years, this_run
            where fiscal_year = start_year
        """,
    }
    return {
        name: _records(marts(f"{query} group by all {_HAS_PEERS} order by sector, fiscal_year"))
        for name, query in queries.items()
    }


def _records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    return list(json.loads(rows.to_json(orient="records", double_precision=8)))
