"""The losses of each lender's real book, under each scenario's PDs."""

from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.capital.tables import content_of, groups
from firmstress.estimators.dependence import Dependence, LogitFrailty, Vasicek, independent
from firmstress.estimators.losses import Book
from firmstress.warehouse.frames import Floats, nested
from firmstress.warehouse.reuse import Job, ResultCache
from firmstress.warehouse.settings import Settings

_KEYS = pa.schema({"pd_source": pa.string(), "scenario": pa.string(), "horizon": pa.int32()})
_LARGEST_BORROWERS = 10
_LEVELS = np.r_[0.01, np.arange(5, 100, 5) / 100, 0.96, 0.975, 0.99, 0.995, 0.999]
_NUMBER, _TEXT = pa.float64(), pa.string()
_MEASURES = ("value_at_risk", "expected_shortfall", "var_std_error", "shortfall_std_error")
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(["lender_id", "loss_model"], _TEXT),
        **dict.fromkeys(_MEASURES, _NUMBER),
        "contributions": nested(
            dict.fromkeys(["kind", "name"], _TEXT)
            | dict.fromkeys(["exposure", "expected_loss", "contribution"], _NUMBER)
        ),
        "quantiles": nested({"probability": _NUMBER, "loss": _NUMBER}),
    }
)


def book_losses(
    risks: DuckDBPyRelation, sigma: float | None, settings: Settings, cache: ResultCache
) -> pa.Table:
    """Simulate each lender's losses: a row per set of PDs, lender and kind of dependence.

    `risks` has the rows of `capital_book_risks`, and `sigma` is the fitted frailty.
    """
    dependences: dict[str, Dependence] = {
        "book_vasicek": Vasicek(settings.vasicek_loading == "printed"),
        "book_independent": independent,
    }
    if sigma is not None:
        dependences["book_frailty"] = LogitFrailty(sigma)
    columns = [*_KEYS.names, "lender_id", "firm_id", "sector", "exposure", "pd", "at_stake", "lost"]
    rows = risks.select(*columns).order("all").to_arrow_table()
    terms = sigma, settings.vasicek_loading, settings.capital_confidence
    # Today's books are the same in every scenario.
    labels, jobs = [], {}
    for keys, books in groups(rows, _KEYS.names):
        labels.append((keys, content := content_of(books)))
        jobs[content] = Job((content, terms), partial(_lenders, books, dependences, settings))
    found = dict(zip(jobs, cache.run("losses", list(jobs.values())), strict=True))
    labelled = [keys | row for keys, content in labels for row in found[content].to_pylist()]
    return pa.Table.from_pylist(labelled, pa.schema([*_KEYS, *_SCHEMA]))


def _lenders(risks: pa.Table, dependences: dict[str, Dependence], settings: Settings) -> pa.Table:
    confidence, rows = settings.capital_confidence, []
    for lender, book in groups(risks, ["lender_id"]):
        exposure, at_stake, chance, lost = (
            book[name].to_numpy() for name in ("exposure", "at_stake", "pd", "lost")
        )
        sectors = book["sector"].combine_chunks().dictionary_encode()
        for name, dependence in dependences.items():
            simulated = Book(at_stake, chance, dependence, settings.seed)
            losses = simulated.losses
            values = (
                *(lost.sum() + np.array(losses.measures(confidence))),
                *losses.errors(confidence),
            )
            amounts = {
                "exposure": exposure,
                "expected_loss": lost + at_stake * chance,
                "contribution": lost + simulated.contributions(confidence),
            }
            quantiles = {"probability": _LEVELS, "loss": lost.sum() + losses.quantiles(_LEVELS)}
            rows.append(
                lender
                | dict(zip(_MEASURES, values, strict=True))
                | {
                    "loss_model": name,
                    "contributions": _rows(_largest(sectors, book["firm_id"], amounts)),
                    "quantiles": _rows(quantiles),
                }
            )
    return pa.Table.from_pylist(rows, _SCHEMA)


def _largest(
    sectors: pa.DictionaryArray, firm_ids: pa.ChunkedArray, amounts: dict[str, Floats]
) -> dict[str, Any]:
    """Break a book's `amounts` down by sector, then by the borrowers that add most to its tail."""
    sector, names = sectors.indices.to_numpy(), sectors.dictionary.to_pylist()
    added = amounts["contribution"]
    among = np.flatnonzero(added >= np.sort(added)[-_LARGEST_BORROWERS:][0])
    top = among[np.argsort(-added[among], kind="stable")[:_LARGEST_BORROWERS]]
    return {
        "kind": ["sector"] * len(names) + ["borrower"] * len(top),
        "name": names + firm_ids.take(top).to_pylist(),
    } | {name: np.r_[np.bincount(sector, each), each[top]] for name, each in amounts.items()}


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
