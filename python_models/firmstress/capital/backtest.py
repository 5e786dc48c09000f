"""Sets the quoted loss distribution of past books against the losses that followed."""

from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa

from firmstress.estimators.dependence import Vasicek
from firmstress.estimators.losses import Book
from firmstress.warehouse.frames import floats, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_SCHEMA = pa.schema(
    {"year": pa.int32(), "lender_id": pa.string()}
    | dict.fromkeys(["expected_loss", "value_at_risk", "loss", "probability"], pa.float64())
)


def backtest_losses(books: pd.DataFrame, settings: Settings) -> pa.Table:
    """Simulate each book of `capital_past_books` as `book_vasicek` does. A row per book."""
    jobs = [
        partial(_tested, book.sort_values("firm_id"), settings)
        for _, book in books.groupby(["year", "lender_id"])
    ]
    return records(list(run_jobs("loss backtest", jobs, settings)), _SCHEMA)


def _tested(book: pd.DataFrame, settings: Settings) -> dict[str, Any]:
    at_stake, chance = floats(book["at_stake"]), floats(book["pd"])
    dependence = Vasicek(settings.vasicek_loading == "printed")
    losses = Book(at_stake, chance, dependence, settings.seed).losses
    loss = float(at_stake @ floats(book["outcome"]))
    return {
        "year": book["year"].iloc[0],
        "lender_id": book["lender_id"].iloc[0],
        "expected_loss": at_stake @ chance,
        "value_at_risk": losses.measures(settings.capital_confidence)[0],
        "loss": loss,
        "probability": losses.level_of(loss),
    }
