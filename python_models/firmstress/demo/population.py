"""The synthetic firms: who they are, and when they enter, default and leave."""

from dataclasses import asdict

import numpy as np
import pandas as pd
from scipy.special import expit

from firmstress.demo import truth
from firmstress.demo.accounts import next_accounts, opening_accounts

# Unpublished years that let the first firms drift away from their tidy opening accounts.
_WARM_UP_YEARS = 5
_OTHER_EXIT_RATE = 0.045
# In Table A1 large firms grow faster, so without takeovers one giant would hold most of the debt.
_TAKEOVER_SIZE = 500_000
_TAKEOVER_RATE = 0.3
_RECOVERY_SHARE = 0.2


def draw_firms(numbers: range, listed_share: float, rng: np.random.Generator) -> pd.DataFrame:
    count = len(numbers)
    sectors = pd.DataFrame(
        asdict(sector) | {"sales_constant": sector.sales_constant} for sector in truth.SECTORS
    )
    firms = sectors.iloc[rng.choice(len(sectors), count, p=sectors["share"])].rename(
        columns={"name": "sector"}
    )
    is_incumbent = rng.random(count) < 0.45
    is_listed = rng.random(count) < listed_share
    entry_year = np.where(
        is_incumbent,
        truth.FIRST_YEAR - _WARM_UP_YEARS,
        rng.integers(truth.FIRST_YEAR + 1, truth.LAST_YEAR + 1, count),
    )
    age_in_days = rng.integers(1, np.where(is_incumbent, 30, 3) * 365)
    return firms.reset_index(drop=True).assign(
        firm_id=[f"SYN{number:07d}" for number in numbers],
        name=[f"Synthetic firm {number}" for number in numbers],
        country="Synthetic economy",
        region=rng.choice(["north", "south", "east", "west", "capital"], count),
        legal_form=np.where(is_listed | (rng.random(count) < 0.2), "public", "private"),
        founded_on=(entry_year - 1970).astype("datetime64[Y]")
        - age_in_days.astype("timedelta64[D]"),
        entry_year=entry_year,
        is_listed=is_listed,
        log_size=rng.normal(8.4, 1.1, count) + 1.2 * is_listed,
        turnover=firms["turnover"].to_numpy() * rng.lognormal(0, 0.25, count),
        trade_credit_share=rng.uniform(0.1, 0.4, count),
        owner_support=rng.beta(0.5, 2, count),
        spread=rng.uniform(0.02, 0.06, count),
    )


def live_through(
    firms: pd.DataFrame, macro: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Simulate the firms' lives: a row per year begun alive, with its true PD and what happened."""
    opening = opening_accounts(firms, rng).assign(is_in_default=False, is_recovering=False)
    last = opening.iloc[:0]
    years = []
    for year in range(truth.FIRST_YEAR - _WARM_UP_YEARS, truth.LAST_YEAR + 1):
        last = pd.concat([last[opening.columns], opening[firms["entry_year"] == year]])
        alive = firms.loc[last.index]
        conditions = macro.loc[year]
        assert isinstance(conditions, pd.Series)
        current = next_accounts(alive, last, conditions, rng).join(
            _fates(alive, last, conditions, rng)
        )
        if year < truth.FIRST_YEAR:
            current = current.assign(has_left=False, is_recovering=False)
        else:
            years.append(current.assign(fiscal_year=year))
        last = current[~current["has_left"]]
    described = firms[["firm_id", "sector", "industry_code", "is_listed"]]
    return pd.concat(years).join(described).rename_axis("firm").reset_index()


def _fates(
    firms: pd.DataFrame, last: pd.DataFrame, macro: pd.Series, rng: np.random.Generator
) -> pd.DataFrame:
    count = len(firms)
    terms = truth.default_risk_terms(last)
    own_risk = terms @ pd.Series(truth.DEFAULT_COEFFICIENTS) + firms["default_effect"]
    cycle = macro["gdp_growth"] / 100 - truth.TREND_GDP_GROWTH
    shared_risk = truth.DEFAULT_GDP_EFFECT * cycle + macro["frailty"]
    true_pd = expit(truth.DEFAULT_CONSTANT + own_risk + shared_risk)
    is_in_default = (rng.random(count) < true_pd) & (last["financial_debt"] > 0)

    insolvency_odds = -6.3 + 0.6 * own_risk + 1.6 * is_in_default + shared_risk
    is_insolvent = (rng.random(count) < expit(insolvency_odds)) & ~last["is_recovering"]
    is_recovering = is_insolvent & (rng.random(count) < _RECOVERY_SHARE)
    exit_rate = np.where(last["total_assets"] > _TAKEOVER_SIZE, _TAKEOVER_RATE, _OTHER_EXIT_RATE)
    is_closed = (rng.random(count) < exit_rate) & ~is_insolvent & ~last["is_recovering"]
    return pd.DataFrame(
        {
            "true_pd": true_pd,
            "opening_debt": last["financial_debt"],
            "is_in_default": is_in_default,
            "event": np.select(
                [is_insolvent, is_closed, last["is_recovering"]],
                ["insolvency", "other_exit", "recovery"],
                "",
            ),
            "event_month": rng.integers(1, 13, count),
            "is_recovering": is_recovering,
            "has_left": is_closed | (is_insolvent & ~is_recovering),
        }
    )
