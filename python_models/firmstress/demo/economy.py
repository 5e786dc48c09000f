"""Assembles the synthetic economy in blocks of firms, so that memory does not grow with it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmstress.demo import filings, macro, market, population, registry, truth

_BLOCK_FIRMS = 10_000
# Far more than in life, so that the demo has enough listed defaults to learn from.
_LISTED_SHARE = 0.15
# Even a large economy has few listed firms, and each one has a price every day.
_MOST_LISTED_FIRMS = 1_200


@dataclass(frozen=True)
class Block:
    """The inputs and the true history of one block of firms."""

    # By input name.
    inputs: dict[str, pd.DataFrame]
    # What really happened, with each year's true PD. Never written to the files.
    lives: pd.DataFrame


class Economy:
    """A synthetic economy of `firms` firms, drawn from `seed`."""

    def __init__(self, firms: int, seed: int) -> None:
        self.firms = firms
        self.seed = seed
        rng = np.random.default_rng([seed, 0])
        self.history = macro.history(rng)
        self._market = market.market_returns(range(truth.FIRST_YEAR, truth.LAST_YEAR + 1), rng)

    def blocks(self) -> Iterator[Block]:
        for first in range(1, self.firms + 1, _BLOCK_FIRMS):
            yield self._block(range(first, min(first + _BLOCK_FIRMS, self.firms + 1)))

    def tables(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """Yield every input table with its name. Those about firms come in several parts."""
        final_exposure = pd.Series(0.0, index=registry.LENDERS)
        for block in self.blocks():
            yield from block.inputs.items()
            loans = block.inputs["loans"]
            final = loans[loans["as_of"] == f"{truth.LAST_YEAR}-12-31"]
            final_exposure += (
                final.groupby("lender_id", observed=False)["exposure"].sum().to_numpy()
            )
        yield "lenders", registry.lenders(final_exposure)
        published = self.history.drop(columns=["credit_boom", "frailty"])
        gdp = macro.nominal_gdp(published, final_exposure.sum())
        yield "macro", published.assign(nominal_gdp=gdp).reset_index()
        yield "scenarios", macro.scenarios(self.history)

    def _block(self, numbers: range) -> Block:
        rng = np.random.default_rng([self.seed, numbers[0]])
        listed_share = min(_LISTED_SHARE, _MOST_LISTED_FIRMS / self.firms)
        firms = population.draw_firms(numbers, listed_share, rng)
        lives = population.live_through(firms, self.history, rng)
        lives["market_value"] = market.market_values(lives, self.history, rng)
        inputs = {
            "firms": firms,
            "statements": filings.statements(lives, rng),
            "firm_events": filings.events(lives),
            "loans": registry.loan_reports(lives, len(firms), rng),
            "prices": market.prices(lives, self._market, rng),
        }
        inputs["loans"] = registry.with_terms(inputs["loans"], rng)
        return Block(inputs, lives)
