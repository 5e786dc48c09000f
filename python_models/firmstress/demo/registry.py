"""The synthetic credit registry: each loan's monthly reports."""

import numpy as np
import pandas as pd

from firmstress.demo.dates import month_end
from firmstress.warehouse.frames import Integers, floats

_LENDER_SHARES = np.array([0.28, 0.22, 0.16, 0.12, 0.09, 0.06, 0.04, 0.03])
LENDERS = [f"SYNBANK{number}" for number in range(1, len(_LENDER_SHARES) + 1)]
# A firm that ever owes more than this borrows only from the three largest lenders.
_LARGE_DEBT = 30_000
_RATINGS = np.array(["A", "B", "C", "D", "E"])
_RATING_DAYS = [30, 90, 120, 150]


def loan_reports(lives: pd.DataFrame, firm_count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Make a report for each loan in each month.

    A firm's debt is split among one to three lenders, and arrears fall on the first.
    """
    lender_count = rng.choice([1, 2, 3], firm_count, p=[0.55, 0.3, 0.15])
    main_lender = rng.choice(len(LENDERS), firm_count, p=_LENDER_SHARES)
    term_years = rng.choice([1, 2, 3, 5], (firm_count, 3))
    phase = rng.integers(0, 60, (firm_count, 3))

    years = lives[lives["opening_debt"] > 0].sort_values(["firm", "fiscal_year"])
    last_month = np.where(years["has_left"], years["event_month"], 12)
    arrears = _days_past_due(years, last_month, rng)

    firm_of_year = years["firm"].to_numpy()
    row, slot, month_index = np.nonzero(
        (np.arange(3)[:, np.newaxis] < lender_count[firm_of_year, np.newaxis, np.newaxis])
        & (np.arange(12) < last_month[:, np.newaxis, np.newaxis])
    )
    firm, year, month = firm_of_year[row], years["fiscal_year"].to_numpy()[row], month_index + 1
    opening, closing = floats(years["opening_debt"])[row], floats(years["financial_debt"])[row]
    days = np.where(slot == 0, arrears[row, month_index], 0)

    # A loan is replaced by a new one when it matures.
    maturity = 12 * term_years[firm, slot]
    generation, age = np.divmod(12 * year + month + phase[firm, slot], maturity)
    firm_id = years["firm_id"].iloc[row].reset_index(drop=True)
    is_large = floats(years.groupby("firm")["financial_debt"].transform("max")) > _LARGE_DEBT
    lender = np.where(
        is_large[row], (main_lender[firm] + slot) % 3, (main_lender[firm] + 3 * slot) % len(LENDERS)
    )
    true_pd = floats(years["true_pd"])
    is_watched = true_pd * rng.lognormal(0, 0.6, len(years)) > 0.5
    return pd.DataFrame(
        {
            "firm_id": firm_id,
            "as_of": month_end(year, month),
            "days_past_due": days,
            "lender_id": pd.Categorical.from_codes(lender, pd.Index(LENDERS)),
            "loan_id": firm_id + "-" + pd.Series(10 * generation + slot).astype(str),
            "exposure": (opening + (closing - opening) * month / 13) / lender_count[firm],
            "rating": pd.Categorical.from_codes(
                np.maximum(np.digitize(days, _RATING_DAYS), is_watched[row]), pd.Index(_RATINGS)
            ),
            "interest_rate": 100 * floats(years["interest_rate"])[row] + 2 * true_pd[row],
            "originated_on": month_end(year, month - age),
            "maturity_months": maturity,
        }
    ).round({"exposure": 3, "interest_rate": 2})


def with_terms(loans: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Give some borrowers collateral, and some a credit line that they have not used up."""
    firm, ids = pd.factorize(loans["firm_id"])
    cover = rng.uniform(0.5, 1.8, len(ids)) * (rng.random(len(ids)) < 0.55)
    headroom = rng.uniform(0, 0.5, len(ids)) * (rng.random(len(ids)) < 0.3)
    return loans.assign(
        collateral=(cover[firm] * loans["exposure"]).round(3),
        undrawn=(headroom[firm] * loans["exposure"]).round(3),
    )


def lenders(final_exposure: pd.Series) -> pd.DataFrame:
    """Each lender's buffers, profit and requirement, in proportion to its book in the last month.

    Each has other business too. The weak ones have little, earn little and hold thin buffers.
    """
    book = final_exposure.reindex(LENDERS, fill_value=0).to_numpy()
    # A lender with no book in a tiny economy still has its other business.
    assets = np.maximum(book, 1) * np.array([2.6, 1.8, 2.6, 1.3, 1.4, 1.9, 1.2, 2.4])
    ratio = np.array([15.5, 12.4, 14.8, 12.4, 13.0, 14.2, 12.2, 17.5]) / 100
    earnings = np.array([0.8, 0.8, 0.7, 1.1, 1.0, 0.8, 1.0, 1.0]) / 100
    return pd.DataFrame(
        {
            "lender_id": LENDERS,
            "provisions": book * np.array([2.5, 3.0, 2.5, 2.0, 3.5, 3.5, 2.0, 3.5]) / 100,
            "capital": assets * ratio,
            "risk_weighted_assets": assets,
            "pre_provision_profit": assets * earnings,
            "capital_requirement": np.where(_LENDER_SHARES > 0.2, 0.115, 0.105),
        }
    ).round(3)


def _days_past_due(years: pd.DataFrame, last_month: Integers, rng: np.random.Generator) -> Integers:
    """Draw the days past due, by firm-year and month.

    A year reaches 30 days exactly when the firm is in default in it.
    """
    count = len(years)
    months = np.arange(1, 13)
    days = rng.integers(1, 30, (count, 12)) * (rng.random((count, 12)) < 0.03)
    is_in_default = years["is_in_default"].to_numpy()
    start = rng.integers(1, last_month + 1)
    length = np.where(years["event"] == "insolvency", 12, rng.geometric(0.3, count))
    first_days = rng.integers(30, 60, count)

    fiscal_year = years["fiscal_year"].to_numpy()
    follows = (np.diff(years["firm"], prepend=-1) == 0) & (np.diff(fiscal_year, prepend=0) == 1)
    for year in np.unique(fiscal_year):
        at = np.flatnonzero((fiscal_year == year) & is_in_default)
        # Arrears still open in December run on into a second year of default.
        carried = np.where(follows[at], days[at - 1, -1], 0)
        runs_on = carried >= 30
        elapsed = months - np.where(runs_on, 1, start[at])[:, np.newaxis]
        overdue = np.where(runs_on, carried + 30, first_days[at])[:, np.newaxis] + 30 * elapsed
        days[at] = np.where((elapsed >= 0) & (elapsed < length[at, np.newaxis]), overdue, days[at])
    return days
