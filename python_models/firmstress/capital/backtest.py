"""Sets the quoted loss distribution of past books against the losses that followed."""

from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.capital.tables import content_of, groups
from firmstress.estimators.dependence import Vasicek
from firmstress.estimators.losses import Book
from firmstress.warehouse.reuse import Job, ResultCache
from firmstress.warehouse.settings import Settings

_SCHEMA = pa.schema(
    {"year": pa.int32(), "lender_id": pa.string()}
    | dict.fromkeys(["expected_loss", "value_at_risk", "loss", "probability"], pa.float64())
)


def backtest_losses(books: DuckDBPyRelation, settings: Settings, cache: ResultCache) -> pa.Table:
    """Simulate each book of `capital_past_books` as `book_vasicek` does. A row per book."""
    rows = books.order("year, lender_id, firm_id").select("year, lender_id, at_stake, pd, outcome")
    terms = settings.vasicek_loading, settings.capital_confidence
    jobs = [
        Job((keys, content_of(book), terms), partial(_tested, keys, book, settings))
        for keys, book in groups(rows.to_arrow_table(), ["year", "lender_id"])
    ]
    return pa.concat_tables([_SCHEMA.empty_table(), *cache.run("loss backtest", jobs)])


def _tested(keys: dict[str, object], book: pa.Table, settings: Settings) -> pa.Table:
    at_stake, chance, outcome = (each.cast(pa.float64()).to_numpy() for each in book.columns)
    dependence = Vasicek(settings.vasicek_loading == "printed")
    losses = Book(at_stake, chance, dependence, settings.seed).losses
    loss = float(at_stake @ outcome)
    row = keys | {
        "expected_loss": at_stake @ chance,
        "value_at_risk": losses.measures(settings.capital_confidence)[0],
        "loss": loss,
        "probability": losses.level_of(loss),
    }
    return pa.Table.from_pylist([row], _SCHEMA)
