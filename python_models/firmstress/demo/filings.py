"""What the synthetic firms file: balanced statements, with gaps and a few faults."""

import numpy as np
import pandas as pd

from firmstress.demo.dates import month_end

_GAP_SHARE = 0.025
_FAULT_SHARE = 0.001
FAULTS = ("missing_assets", "negative_assets", "unbalanced", "sent_twice", "restated")


def statements(lives: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Make the firms' statements as they would arrive, with gaps and planted faults.

    `fault` names what was planted, and is not written to the files.
    """
    filed = lives[~lives["has_left"] & (rng.random(len(lives)) >= _GAP_SHARE)]
    filings = _with_detail(filed, rng)
    filings["period_end"] = month_end(filings["fiscal_year"], 12)
    filings["filed_on"] = filings["period_end"] + pd.to_timedelta(
        rng.integers(60, 180, len(filings)), unit="D"
    )
    filings["is_synthetic"] = True
    return _with_faults(filings, rng)


def events(lives: pd.DataFrame) -> pd.DataFrame:
    happened = lives[lives["event"] != ""]
    return happened.assign(event_date=month_end(happened["fiscal_year"], happened["event_month"]))


def _with_detail(filed: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    count = len(filed)
    year = filed.copy()
    assets, debt, trade = year["total_assets"], year["financial_debt"], year["trade_credit"]
    shares = rng.dirichlet([4, 1.2, 10, 6, 1.5, 20], count).T
    for name, share in zip(
        ("cash", "short_term_investments", "receivables", "inventory", "long_term_investments"),
        shares[:-1],
        strict=True,
    ):
        year[name] = assets * share
    year["current_assets"] = assets * shares[:4].sum(axis=0)
    year["total_liabilities"] = assets - year["equity"]
    year["retained_earnings"] = year["equity"] - year["paid_in_capital"]
    year["short_term_debt"] = debt * rng.beta(4, 6, count)
    year["long_term_debt"] = debt - year["short_term_debt"]
    year["payables"] = 0.75 * trade
    year["employee_provisions"] = 0.1 * trade
    year["other_current_liabilities"] = 0.15 * trade
    year["current_liabilities"] = trade + year["short_term_debt"]
    year["depreciation"] = np.minimum(0.07 * assets * shares[-1], 0.3 * year["operating_costs"])
    year["operating_cash_flow"] = (
        year["net_profit"] + year["depreciation"] + assets * rng.normal(0, 0.03, count)
    )
    return year


def _with_faults(filings: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    chances = [_FAULT_SHARE] * len(FAULTS)
    fault = rng.choice([*FAULTS, ""], len(filings), p=[*chances, 1 - sum(chances)])
    filings = filings.assign(fault=fault)
    filings.loc[fault == "missing_assets", "total_assets"] = np.nan
    filings.loc[fault == "negative_assets", "total_assets"] *= -1
    filings.loc[fault == "unbalanced", "total_assets"] *= 1.25

    first_attempts = filings[fault == "restated"].copy()
    first_attempts["filed_on"] -= pd.Timedelta(days=30)
    first_attempts[["sales", "operating_costs"]] += first_attempts[["sales"]].to_numpy() / 10
    parts: list[pd.DataFrame] = [filings, filings[fault == "sent_twice"], first_attempts]
    return pd.concat(parts, ignore_index=True)
