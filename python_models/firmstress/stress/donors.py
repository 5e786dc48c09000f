"""The past firm-years whose changes the draws borrow, and which of them each firm may borrow."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from firmstress.estimators.sampling import at_most
from firmstress.scenario.regressions import MIN_YEARS
from firmstress.stress.effects import Carried, Changes, OrdinaryYear
from firmstress.stress.lazy import Lazy
from firmstress.stress.slopes import Slopes
from firmstress.stress.states import State, amounts_in, persistence, state_of
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats
from firmstress.warehouse.settings import Settings

FEWEST_DONORS = 200
NEIGHBOURS = 50
_MOST_DONORS = 40_000
_FEWEST_EXITS = 20
# A larger change in assets is a merger, or a mistake in the unit.
_LARGEST_GROWTH = 10
# What makes two firms alike, each with its weight.
_KEYS = {
    "total_assets": 1.0,
    "sales": 1.0,
    "total_liabilities": 1.0,
    "financial_debt": 1.0,
    "operating_profit": 1.0,
    "net_profit": 1.0,
    "financial_costs": 1.0,
    "market_value": 1.0,
    "net_cash": 1.0,
    "growth": 1.0,
}
# A neighbour may be this much further away than the true one, which speeds the search severalfold.
_SLACK = 1.0


@dataclass(frozen=True)
class Donors:
    """The past firm-years whose changes the draws borrow, and the nearest ones to each place.

    A place is where a donor ended its year, or after all of those, where a firm starts. A simulated
    firm ends each year next to its donor, so it goes on from the donor's place. No search is needed
    along the way, and every scenario meets the same donors.
    """

    # Each donor's year, as it would have been in an ordinary economy.
    before: State
    after: State
    # By place: its nearest donors from the best year to the worst, and the chance of leaving for
    # a reason other than default.
    neighbours: Integers
    exit_chance: Floats
    slopes: Slopes

    @classmethod
    def learn(
        cls,
        past: pd.DataFrame,
        firms: pd.DataFrame,
        history: pd.DataFrame,
        settings: Settings,
        frozen: Slopes | None = None,
    ) -> Self:
        """Learn the donors, the chances of exit and, unless they are `frozen`, the slopes.

        It uses the sorted rows of `stress_transitions`, in `past`, that were known when `firms`
        filed.
        """
        if firms.empty:
            raise NotEstimableError("Supply firms that can be simulated.")
        start = int(firms["fiscal_year"].max())
        past = past[past["fiscal_year"] < start]
        growth = np.log(floats(past["next_total_assets"]) / floats(past["total_assets"]))
        pairs = past[np.abs(growth) < np.log(_LARGEST_GROWTH)]
        if len(pairs) < FEWEST_DONORS or pairs["fiscal_year"].nunique() < MIN_YEARS:
            raise NotEstimableError(
                f"Draws need {FEWEST_DONORS} firm-years that the firm's next year follows, in "
                f"{MIN_YEARS} different years, and there are {len(pairs):,} in "
                f"{pairs['fiscal_year'].nunique()}. Supply statements for {MIN_YEARS + 1} years in "
                "a row."
            )
        history = history.reindex(range(int(pairs["fiscal_year"].min()), start + 1))
        years, sectors = pairs["fiscal_year"].to_numpy(int) + 1, pd.Categorical(pairs["sector"])
        first = amounts_in(pairs)
        second = _at_unchanged_rates(pairs, history, settings)
        if frozen is None:
            slopes = Slopes.fit(first, second, years, sectors, history, settings)
        else:
            slopes = frozen.after(history.loc[years.min() :])
        gaps = slopes.of_past_years(years, sectors, history)
        second = OrdinaryYear(second, settings).in_economy({k: -gap for k, gap in gaps.items()})

        kept = at_most(np.arange(len(pairs)), _MOST_DONORS, settings.seed)
        before, after = (
            state_of({name: each[name][kept] for name in first}) for each in (first, second)
        )
        # Size counts against the firms of the same year, since prices rise.
        sizes = pd.concat([past, firms]).groupby("fiscal_year")["total_assets"].median()
        sizes = sizes.reindex(range(sizes.index.min(), start + 1)).ffill()
        ended = _keys(after, _growth(before, after), floats(sizes[years[kept]]))
        places = pd.concat([ended, _keys_of(firms, sizes)], ignore_index=True)
        donors = _keys_of(pairs.iloc[kept], sizes)
        ranks = _Ranks(donors)
        ranked = ranks.of(places)
        nearest = _nearest(
            ranks.of(donors), _kinds(donors), ranked, _kinds(places), _harm(before, after)
        )
        reported = [name for name in before if np.isfinite(before[name] + after[name]).any()]
        return cls(
            {name: before[name] for name in reported},
            {name: after[name] for name in reported},
            nearest,
            _exit_chance(past, pairs, sizes, ranks, ranked),
            slopes,
        )

    @property
    def count(self) -> int:
        return len(self.before["total_assets"])

    @property
    def lasting(self) -> dict[str, float]:
        """For each coordinate, the share of a gap between two firms that lasts a year."""
        return persistence(self.before, self.after)

    def of_firms(self, positions: Integers) -> Self:
        """A copy with the starting places of only these firms."""
        places = np.r_[np.arange(self.count), self.count + positions]
        return replace(
            self, neighbours=self.neighbours[places], exit_chance=self.exit_chance[places]
        )

    def to_bytes(self) -> bytes:
        """Serialise the donors for the warehouse, so that a new scenario learns nothing again."""
        arrays = {f"before {name}": values for name, values in self.before.items()}
        arrays |= {f"after {name}": values for name, values in self.after.items()}
        np.savez(
            file := io.BytesIO(),
            allow_pickle=False,
            neighbours=self.neighbours,
            exit_chance=self.exit_chance,
            slopes=self.slopes.model_dump_json(),
            **arrays,
        )
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        stored = np.load(io.BytesIO(content))
        before, after = (
            {name.removeprefix(side): stored[name] for name in stored if name.startswith(side)}
            for side in ("before ", "after ")
        )
        slopes = Slopes.model_validate_json(str(stored["slopes"]))
        return cls(before, after, stored["neighbours"], stored["exit_chance"], slopes)


def _at_unchanged_rates(pairs: pd.DataFrame, history: pd.DataFrame, settings: Settings) -> Lazy:
    """The donors' second year without its own change in interest rates and the exchange rate."""
    years = pairs["fiscal_year"].to_numpy(int) + 1
    levels = history.reindex(columns=["policy_rate", "credit_spread", "exchange_rate"]).astype(
        float
    )
    rise = levels[["policy_rate", "credit_spread"]].diff().sum(axis="columns")
    currency = (levels["exchange_rate"] / levels["exchange_rate"].shift() - 1).fillna(0)
    second, debt = amounts_in(pairs, "next_"), floats(pairs["financial_debt"])
    interest = settings.variable_rate_share * floats(rise[years]) * debt
    foreign = np.clip(np.nan_to_num(floats(pairs["foreign_currency_debt"])), 0, debt)
    changes = Changes(
        # A firm whose rate is fixed paid no more, and must be left with some interest.
        financial_costs=-np.fmin(interest, np.maximum(second["financial_costs"], 0) / 2),
        value_of_currency=foreign * floats(currency[years]),
    )
    return OrdinaryYear(second, settings).close_books(changes, Carried())[0]


def _growth(before: Mapping[str, Floats], after: Mapping[str, Floats]) -> Floats:
    return after["sales"] + after["total_assets"] - before["sales"] - before["total_assets"]


def _keys(state: State, growth: Floats, usual_assets: Floats) -> pd.DataFrame:
    size = state["total_assets"] - np.log(usual_assets)
    # Rounded, so that equal firms tie whatever the last bits of their amounts.
    return pd.DataFrame(state | {"total_assets": size, "growth": growth})[list(_KEYS)].round(9)


def _keys_of(rows: pd.DataFrame, sizes: pd.Series) -> pd.DataFrame:
    usual = floats(sizes[rows["fiscal_year"].to_numpy(int)])
    return _keys(state_of(amounts_in(rows)), floats(rows["log_sales_change"]), usual)


class _Ranks:
    """Ranks each key among the donors', from -0.5 to 0.5. A missing one is in the middle."""

    def __init__(self, donors: pd.DataFrame) -> None:
        known = {name: np.sort(floats(donors[name].dropna())) for name in _KEYS}
        self._known = {name: each for name, each in known.items() if len(each)}

    def of(self, keys: pd.DataFrame) -> Floats:
        ranks = np.empty((len(self._known), len(keys)))
        for row, (name, known) in zip(ranks, self._known.items(), strict=True):
            # Sorted values are found several times as fast.
            values = floats(keys[name])
            order = values.argsort()
            values = values[order]
            below = known.searchsorted(values, "left") + known.searchsorted(values, "right")
            row[order] = _KEYS[name] * np.where(np.isnan(values), 0, below / (2 * len(known)) - 0.5)
        return np.ascontiguousarray(ranks.T)


def _kinds(keys: pd.DataFrame) -> Integers:
    return np.asarray(2 * keys["market_value"].notna() + (keys["financial_debt"] > 0), np.int64)


def _harm(before: Mapping[str, Floats], after: Mapping[str, Floats]) -> Integers:
    """Ranks how bad each donor's year was. It only orders neighbours, so that draws vary less."""
    signs = {"total_liabilities": 1, "net_profit": -0.5, "market_value": -0.5}
    changes = [sign * (after[name] - before[name]) for name, sign in signs.items()]
    return np.unique(np.nansum(changes, axis=0).round(9), return_inverse=True)[1]


def _nearest(
    donors: Floats, kinds: Integers, places: Floats, wanted: Integers, harm: Integers
) -> Integers:
    """Find each place's nearest donors, ordered from the best year to the worst.

    A firm with no debt, or no listing, borrows only from its like, if there are enough.
    """
    from scipy.spatial import cKDTree

    nearest = np.empty((len(places), NEIGHBOURS), np.int32)
    for kind in np.unique(wanted):
        options = (kinds == kind, kinds // 2 == kind // 2, kinds >= 0)
        pool = np.flatnonzero(next(each for each in options if each.sum() >= NEIGHBOURS))
        own = np.flatnonzero(wanted == kind)
        # Places that lie together are searched in a row, which suits the processor's cache.
        own = own[cKDTree(places[own], 128, compact_nodes=False, balanced_tree=False).indices]
        found = pool[cKDTree(donors[pool]).query(places[own], NEIGHBOURS, eps=_SLACK)[1]]
        # One number holds a neighbour's harm and then its nearness, which settles a tie.
        order = np.sort(harm[found] * NEIGHBOURS + np.arange(NEIGHBOURS)) % NEIGHBOURS
        nearest[own] = np.take_along_axis(found, order, axis=1)
    return np.asarray(nearest)


def _exit_chance(
    past: pd.DataFrame,
    pairs: pd.DataFrame,
    sizes: pd.Series,
    ranks: _Ranks,
    places: Floats,
) -> Floats:
    """Each place's chance of leaving for a reason other than default, by a logit on the keys.

    A firm has left when its year ends in neither insolvency nor a year that could be a donor's.
    """
    # In the last year, a late filer cannot be told from a firm that left.
    years = sorted(set(pairs["fiscal_year"]))[:-1]
    rows = past[past["fiscal_year"].isin(years) & ~past["is_insolvent_next"]]
    rows = rows.iloc[at_most(np.arange(len(rows)), _MOST_DONORS, seed=0)]
    has_left = ~rows.index.isin(pairs.index)
    if has_left.sum() < _FEWEST_EXITS:
        return np.full(len(places), has_left.mean())

    def design(ranked: Floats) -> Floats:
        return np.column_stack([2 * ranked, (2 * ranked) ** 2])

    from sklearn.linear_model import LogisticRegression

    model = LogisticRegression(solver="newton-cholesky").fit(
        design(ranks.of(_keys_of(rows, sizes))), has_left
    )
    return np.asarray(model.predict_proba(design(places))[:, 1])
