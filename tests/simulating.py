"""One firm with round numbers, and equations simple enough to follow by hand."""

from math import log

import numpy as np
import pandas as pd

from firmstress.scenario.equations import Equation, Term
from firmstress.stress.simulation import simulate
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

REFERENCE_SLOPES = pd.read_csv(project_dir() / "seeds" / "reference_sensitivities.csv")
# Sales move one for one with GDP, and costs do not move at all in services. Debt tends to a
# tenth of last year's assets plus half of last year's leverage.
EQUATIONS = {
    "sales": Equation({"gdp_growth": Term(1)}),
    "costs": Equation({"log_sales_change": Term(1, {"trade": 1, "services": 0})}),
    "leverage": Equation({"constant": Term(0.1), "lag_debt_to_lagged_assets": Term(0.5)}),
}
RECESSION = pd.DataFrame(
    {
        "scenario": "recession",
        "horizon": [1, 2],
        "gdp_growth": [log(0.9), 0],
        "policy_rate_change": [0.025, 0.05],
        "credit_boom": 0.0,
    }
)


def firm(**accounts):
    row = {
        "firm_id": "f",
        "sector": "trade",
        "sales": 1000,
        "operating_costs": 900,
        "operating_profit": 100,
        "financial_costs": 20,
        "pretax_profit": 80,
        "taxes": np.nan,
        "net_profit": 60,
        "net_cash": 50,
        "financial_debt": 200,
        "total_liabilities": 400,
        "total_assets": 1000,
        "log_sales_change": 0,
        "log_costs_change": 0,
    } | accounts
    return {
        "equity": row["total_assets"] - row["total_liabilities"],
        "lagged_assets": row["total_assets"],
    } | row


def run(firms, paths=RECESSION, equations=EQUATIONS, **settings):
    settings = {"borrowing_rule": "shortfall"} | settings
    result = simulate(pd.DataFrame(firms), paths, equations, Settings(**settings)).to_pandas()
    return result.set_index(["firm_id", "horizon"]).sort_index()


def steady(years, **changes):
    return pd.DataFrame({"scenario": "s", "horizon": range(1, years + 1)}).assign(
        **({"gdp_growth": 0.0, "policy_rate_change": 0.0, "credit_boom": 0.0} | changes)
    )
