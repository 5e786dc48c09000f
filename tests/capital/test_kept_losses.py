"""What a later build reuses of the books' losses and of their backtest."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from firmstress.capital import backtest, books
from firmstress.estimators.losses import Book
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


def book(at):
    random = np.random.default_rng(at)
    amounts = {name: random.uniform(0, 0.1, 150) for name in ("exposure", "pd", "at_stake", "lost")}
    labels = {"pd_source": "s", "scenario": f"s{at}", "horizon": 1, "year": at, "lender_id": "all"}
    firms = {"firm_id": [f"f{each}" for each in range(150)], "sector": "trade", "outcome": False}
    return pd.DataFrame(labels | firms | amounts)


@pytest.mark.parametrize("module", [books, backtest])
def test_only_a_book_that_changed_is_simulated_again(module, tmp_path, monkeypatch):
    made, usual = [], pd.concat([book(1), book(2)], ignore_index=True)
    monkeypatch.setattr(module, "Book", lambda *arguments: made.append(1) or Book(*arguments))

    def run(rows, name, sigma=0.3, **chosen):
        settings, table = Settings(out=str(tmp_path), **chosen), duckdb.from_df(rows)
        if module is books:
            return books.book_losses(table, sigma, settings, ResultCache(settings, name))
        return backtest.backtest_losses(table, settings, ResultCache(settings, name))

    def share_redone(rows, **chosen):
        run(usual, "kept")
        made.clear()
        reused, redone = run(rows, "kept", **chosen), len(made)
        assert reused.to_pylist() == run(rows, None, **chosen).to_pylist()
        return redone / (len(made) - redone)

    assert share_redone(usual[::-1]) == 0
    assert share_redone(pd.concat([usual, book(3)])) == 1 / 3
    for name in ("pd", "at_stake"):
        assert (
            share_redone(usual.assign(**{name: usual[name] * (1 + 1e-6 * (usual.index == 7))}))
            == 0.5
        )
    assert share_redone(usual.assign(lender_id="other")) == 1
    assert share_redone(usual.assign(sector="other"), sigma=0.3) == (module is books)
    assert share_redone(usual, sigma=0.4) == (module is books)
    for chosen in ({"capital_confidence": 0.95}, {"vasicek_loading": "printed"}, {"seed": 5}):
        assert share_redone(usual, **chosen) == 1
    run(usual, "kept")
    made.clear()
    run(usual.assign(at_stake=np.nextafter(usual["at_stake"], 1)), "kept")
    assert not made
