"""The losses of each lender's real book, under each scenario's PDs."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.estimators.dependence import Dependence, LogitFrailty, Vasicek, independent
from firmstress.estimators.losses import Book
from firmstress.warehouse.frames import Floats, floats, nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_KEYS = ["pd_source", "scenario", "horizon"]
_LARGEST_BORROWERS = 10
_LEVELS = np.r_[0.01, np.arange(5, 100, 5) / 100, 0.96, 0.975, 0.99, 0.995, 0.999]
_NUMBER, _TEXT = pa.float64(), pa.string()
_MEASURES = ("value_at_risk", "expected_shortfall", "var_std_error", "shortfall_std_error")
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(["pd_source", "scenario", "lender_id", "loss_model"], _TEXT),
        "horizon": pa.int32(),
        **dict.fromkeys(_MEASURES, _NUMBER),
        "contributions": nested(
            dict.fromkeys(["kind", "name"], _TEXT)
            | dict.fromkeys(["exposure", "expected_loss", "contribution"], _NUMBER)
        ),
        "quantiles": nested({"probability": _NUMBER, "loss": _NUMBER}),
    }
)


def book_losses(risks: pd.DataFrame, sigma: float | None, settings: Settings) -> pa.Table:
    """Simulate each lender's losses: a row per set of PDs, lender and kind of dependence.

    `risks` has the rows of `capital_book_risks`, and `sigma` is the fitted frailty.
    """
    dependences: dict[str, Dependence] = {
        "book_vasicek": Vasicek(settings.vasicek_loading == "printed"),
        "book_independent": independent,
    }
    if sigma is not None:
        dependences["book_frailty"] = LogitFrailty(sigma)
    jobs = [
        partial(
            _lenders,
            dict(zip(_KEYS, keys, strict=True)),
            rows.drop(columns=_KEYS),
            dependences,
            settings,
        )
        for keys, rows in risks.groupby(_KEYS)
    ]
    return records([row for rows in run_jobs("losses", jobs, settings) for row in rows], _SCHEMA)


def _lenders(
    keys: dict[str, Any],
    risks: pd.DataFrame,
    dependences: dict[str, Dependence],
    settings: Settings,
) -> list[dict[str, Any]]:
    confidence, rows = settings.capital_confidence, []
    for lender, book in risks.sort_values("firm_id").groupby("lender_id"):
        at_stake, chance, lost = (floats(book[name]) for name in ("at_stake", "pd", "lost"))
        for name, dependence in dependences.items():
            simulated = Book(at_stake, chance, dependence, settings.seed)
            losses = simulated.losses
            values = (
                *(lost.sum() + np.array(losses.measures(confidence))),
                *losses.errors(confidence),
            )
            amounts = {
                "exposure": floats(book["exposure"]),
                "expected_loss": lost + at_stake * chance,
                "contribution": lost + simulated.contributions(confidence),
            }
            quantiles = {"probability": _LEVELS, "loss": lost.sum() + losses.quantiles(_LEVELS)}
            rows.append(
                keys
                | dict(zip(_MEASURES, values, strict=True))
                | {
                    "lender_id": lender,
                    "loss_model": name,
                    "contributions": _largest(book, amounts),
                    "quantiles": pd.DataFrame(quantiles),
                }
            )
    return rows


def _largest(book: pd.DataFrame, amounts: dict[str, Floats]) -> pd.DataFrame:
    """Break a book's `amounts` down by sector, then by the borrowers that add most to its tail."""
    sector, sectors = pd.factorize(book["sector"])
    top = np.argsort(-amounts["contribution"], kind="stable")[:_LARGEST_BORROWERS]
    return pd.DataFrame(
        {
            "kind": ["sector"] * len(sectors) + ["borrower"] * len(top),
            "name": [*sectors, *book["firm_id"].array[top]],
        }
        | {name: np.r_[np.bincount(sector, each), each[top]] for name, each in amounts.items()}
    )
