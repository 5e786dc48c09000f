"""A synthetic panel whose response to the economy is known, as the draws' tables would hold it."""

import numpy as np
import pandas as pd

from firmstress.stress.analogues import Analogues
from firmstress.stress.donors import Donors
from firmstress.stress.paths import Path
from firmstress.stress.states import ACCOUNTS
from firmstress.warehouse.settings import Settings

SALES_ON_GDP = {"builders": 3.0, "grocers": 1.0}
SALES_ON_INFLATION, MARKET_ON_INDEX, EXIT_RATE, BORROWING_RATE = 1.0, 1.2, 0.05, 0.2
START = 2020


def history(seed=0):
    random, years = np.random.default_rng(seed), range(2000, START + 1)
    return pd.DataFrame(
        {
            "gdp_growth": random.normal(0.02, 0.03, len(years)),
            "inflation": random.normal(0.04, 0.03, len(years)),
            "stock_return": np.expm1(random.normal(0.05, 0.2, len(years))),
            "policy_rate": random.uniform(0.01, 0.09, len(years)),
        },
        years,
    )


def panel(firms=300, seed=0):
    """Each firm pays the policy rate on 80% of its debt, and 5% on the rest."""
    random, economy = np.random.default_rng(seed), history(seed)
    sector = random.choice(list(SALES_ON_GDP), firms)
    slope = np.array([SALES_ON_GDP[each] for each in sector])
    sales, market = np.exp(random.normal(7, 1, firms)), np.exp(random.normal(7, 1, firms))
    margin, leverage = random.normal(0.06, 0.08, firms), random.uniform(0.3, 0.9, firms)
    has_debt, years = random.random(firms) < 0.8, []
    for year, now in economy.iterrows():
        growth = slope * now.gdp_growth + SALES_ON_INFLATION * now.inflation
        growth += random.normal(0, 0.05, firms)
        sales = sales * np.exp(growth)
        market = market * (1 + now.stock_return) ** MARKET_ON_INDEX
        market *= np.exp(random.normal(0, 0.1, firms))
        has_debt ^= random.random(firms) < np.where(has_debt, 0.05, BORROWING_RATE)
        liabilities = sales * leverage * np.exp(random.normal(0, 0.05, firms))
        debt, profit = 0.5 * liabilities * has_debt, sales * random.normal(margin, 0.02)
        interest = debt * (0.8 * now.policy_rate + 0.2 * 0.05)
        pretax = profit - interest
        years.append(
            pd.DataFrame(
                {
                    "firm_id": [f"{each:04d}" for each in range(firms)],
                    "fiscal_year": year,
                    "sector": sector,
                    "size_class": "small",
                    "log_sales_change": growth,
                    "sales": sales,
                    "total_assets": sales,
                    "total_liabilities": liabilities,
                    "equity": sales - liabilities,
                    "financial_debt": debt,
                    "foreign_currency_debt": debt * (np.arange(firms) % 2) / 2,
                    "market_value": market,
                    "operating_profit": profit,
                    "operating_costs": sales - profit,
                    "financial_costs": interest,
                    "pretax_profit": pretax,
                    "net_profit": pretax - 0.25 * np.maximum(pretax, 0),
                    "net_cash": sales * random.normal(0.02, 0.05, firms),
                }
            )
        )
    rows = pd.concat(years, ignore_index=True)
    return with_every_account(rows)


def with_every_account(rows):
    names = [*ACCOUNTS, "cash", "short_term_investments", "inventory", "receivables"]
    absent = [name for name in (*names, "foreign_currency_debt") if name not in rows]
    return rows.assign(**dict.fromkeys(absent, np.nan))


def transitions(rows, seed=0):
    following = rows.groupby("firm_id")[list(ACCOUNTS)].shift(-1).add_prefix("next_")
    following[np.random.default_rng(seed).random(len(rows)) < EXIT_RATE] = np.nan
    return rows.join(following).assign(is_insolvent_next=False)


def analogues(firms=300, seed=0, **settings):
    rows, checked = panel(firms, seed), Settings(**settings)
    start = rows[rows["fiscal_year"] == START]
    donors = Donors.learn(transitions(rows), start, history(seed), checked)
    return Analogues(start, donors, np.full(len(start), 0.9), checked)


def simulated(drawn, rows, draws=range(3), lean=0):
    """A frame of amounts for each year of the scenario in `rows`."""
    shape = len(draws), len(drawn.firms)
    return [
        pd.DataFrame({k: np.broadcast_to(each, shape).ravel() for k, each in year.amounts.items()})
        for year in drawn.years(Path(rows), draws, lean)
    ]
