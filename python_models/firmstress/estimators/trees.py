"""The random forest and XGBoost from Table 4 of Cuesta-Mora and Gómez (2025)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, cycle, groupby, product
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, PlainSerializer, PlainValidator, ValidationInfo
from scipy.special import logit

from firmstress.estimators.learning import FOLDS, Candidate, Examples, Purpose
from firmstress.estimators.sampling import at_most, enough_rows
from firmstress.estimators.shallow import ShallowTrees
from firmstress.estimators.tree_inputs import THREADS, binned, by_column, filled
from firmstress.warehouse.frames import Floats, Integers

if TYPE_CHECKING:
    import xgboost

_DEPTHS, _RATES, _CHILD_WEIGHTS = (2, 4, 6), (0.1, 0.15), (5, 10)
_GAMMAS = (0, 0.005, 0.0075, 0.01, 0.015, 0.025)
_PAPER_TREES = 200
_SEARCH_TREES = 25
# The folds that each group of a forest's trees leaves out, if it is to be judged out of bag.
_LEFT_OUT = list(combinations(range(FOLDS), 2))
_MOST_SURVIVORS_IN_FOLD = 60_000
# Fewer rows would not repay the reading of the trees.
_MANY_ROWS = 20_000
# The context of a validation that is to refuse trees which XGBoost cannot load.
TRY_LOADING = "try_loading"


def _fitted_or_saved(stored: Any, info: ValidationInfo) -> Any:
    if info.context == TRY_LOADING:
        return _load(stored)
    return stored


def _load(booster: "xgboost.Booster | str") -> "xgboost.Booster":
    import xgboost

    if isinstance(booster, xgboost.Booster):
        return booster
    return xgboost.Booster(model_file=bytearray(booster.encode()))


def _as_text(booster: "xgboost.Booster | str") -> str:
    return booster if isinstance(booster, str) else booster.save_raw("json").decode()


class _Trees(BaseModel, frozen=True):
    """Trees that XGBoost fitted. Saved ones stay text until XGBoost must read them."""

    kind: str
    booster: Annotated[Any, PlainValidator(_fitted_or_saved), PlainSerializer(_as_text, str)]

    @cached_property
    def _loaded(self) -> "xgboost.Booster":
        return _load(self.booster)


class BoostedTrees(_Trees, frozen=True):
    kind: Literal["boosted_trees"] = "boosted_trees"

    @cached_property
    def shallow(self) -> ShallowTrees | None:
        return ShallowTrees.of(_as_text(self.booster))

    def log_odds(self, matrix: Floats) -> Floats:
        if (len(matrix) >= _MANY_ROWS or isinstance(self.booster, str)) and self.shallow:
            return self.shallow.log_odds(matrix)
        return _margin(self._loaded, matrix)

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, as TreeSHAP values."""
        import xgboost

        values = self._loaded.predict(xgboost.DMatrix(filled(matrix)), pred_contribs=True)
        return np.asarray(values[:, : matrix.shape[1]], np.float64)


class Forest(_Trees, frozen=True):
    kind: Literal["forest"] = "forest"
    # Added to each outcome's share of the vote, since a vote of 0 has no log-odds.
    floor: float

    def log_odds(self, matrix: Floats) -> Floats:
        # One group of trees at a time stays in the processor's cache, which halves the time.
        rows = filled(matrix)
        votes = partial(self._loaded.inplace_predict, predict_type="margin")
        vote = votes(rows, iteration_range=(0, 1))
        if (groups := self._loaded.num_boosted_rounds()) > 1:
            # Rows with a like vote take like turns, which the processor then foresees.
            order = vote.argsort()
            rows, so_far = rows.take(order, axis=0), vote[order]
            for group in range(1, groups):
                so_far = votes(rows, iteration_range=(group, group + 1), base_margin=so_far)
            vote[order] = so_far
        return self._log_odds(np.asarray(vote, np.float64))

    def out_of_bag(self, examples: Examples) -> Floats:
        """The log-odds of its own `examples`, each from the trees that left out its fold."""
        assert examples.folds is not None
        rate, log_odds = examples.outcome.mean(), np.empty(len(examples.outcome))
        for fold in range(FOLDS):
            is_in_fold = examples.folds == fold
            rows = filled(by_column(examples.matrix, np.flatnonzero(is_in_fold)))
            shifts = [
                _margin(self._loaded[at], rows) - rate
                for at, left_out in enumerate(_LEFT_OUT)
                if fold in left_out
            ]
            log_odds[is_in_fold] = self._log_odds(rate + len(_LEFT_OUT) * np.mean(shifts, axis=0))
        return log_odds

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, from each split's change in the vote.

        The changes are scaled to log-odds. TreeSHAP is too slow this deep.
        """
        import xgboost

        values = self._loaded.predict(
            xgboost.DMatrix(filled(matrix)), pred_contribs=True, approx_contribs=True
        ).astype(np.float64)
        of_columns, usual = values[:, : matrix.shape[1]], values[:, -1]
        shift = of_columns.sum(axis=1)
        gain = self._log_odds(usual + shift) - self._log_odds(usual)
        scale = np.divide(gain, shift, out=np.zeros_like(gain), where=shift != 0)
        return np.asarray(of_columns * scale[:, np.newaxis])

    def _log_odds(self, vote: Floats) -> Floats:
        return np.asarray(logit((np.clip(vote, 0, 1) + self.floor) / (1 + 2 * self.floor)))


@dataclass(frozen=True)
class BoostingLearner:
    # For a probability. The paper's 200 rounds overfit a sample with a few hundred defaults.
    depths: tuple[int, ...] = (2, 4)
    rounds: tuple[int, ...] = (50, 75, 100, 150, 200, 300)
    rate: float = 0.05
    bins: int = 256

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        grid: list[tuple[float, ...]]
        if not purpose.is_classification:
            grid = list(product(self.depths, [self.rate], [2], [0], self.rounds))
        elif purpose.is_exhaustive:
            grid = list(product(_DEPTHS, _RATES, _CHILD_WEIGHTS, _GAMMAS, [_PAPER_TREES]))
        else:
            # Gammas this small hardly change a tree, so they take turns.
            shapes = zip(product(_DEPTHS, _RATES, _CHILD_WEIGHTS), cycle(_GAMMAS))
            grid = [(*shape, gamma, _PAPER_TREES) for shape, gamma in shapes]
        names = ("max_depth", "eta", "min_child_weight", "gamma", "rounds")
        return [dict(zip(names, values, strict=True)) for values in grid]

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[BoostedTrees]:
        import xgboost

        bins = 64 if purpose.is_classification and not purpose.is_exhaustive else self.bins
        fixed: dict[str, Any] = {
            "max_bin": bins,
            "objective": "binary:logistic",
            "subsample": 0.8,
            "colsample_bytree": 0.9,
            "seed": purpose.seed,
            "nthread": THREADS,
        }
        if not purpose.is_classification:
            directions = [examples.about[name].direction for name in examples.features.scalings]
            fixed |= {"colsample_bytree": 0.5, "monotone_constraints": tuple(directions or [0])}
        matrix, outcome, weights = examples.matrix, examples.outcome, examples.weights
        if examples.may_be_sampled and (fewer := fewer_survivors(outcome, purpose.seed)):
            rows, weights = fewer
            matrix, outcome = by_column(matrix, rows), outcome[rows]
        data = binned(matrix, outcome, bins, purpose.seed, weights)
        for shape, alike in groupby(candidates, _without_rounds):
            rounds = [int(candidate["rounds"]) for candidate in alike]
            booster = xgboost.Booster(fixed | shape, [data])
            for at in range(max(rounds)):
                booster.update(data, at)
            yield from (BoostedTrees(booster=booster[:count]) for count in rounds)


class ForestLearner:
    """Fits a random forest with XGBoost.

    Its histograms are several times faster than exact splits. With a 0/1 outcome, its squared error
    chooses the same splits as the Gini index.
    """

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        # A leaf of ten rows can vote, but cannot estimate a probability.
        sizes = (5, 10, 15) if purpose.is_classification else (15, 40, 100)
        return [{"min_node_size": size} for size in sizes]

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Forest]:
        import xgboost

        rate, bins = examples.outcome.mean(), 256 if purpose.is_exhaustive else 64
        trees = _SEARCH_TREES if purpose.is_screening else _PAPER_TREES
        samples = _samples_for_groups(examples, trees, purpose)
        groups = len(samples)
        fixed = {
            "num_parallel_tree": trees // groups,
            "eta": 1 / groups,
            "lambda": 0,
            # Unlimited trees would make a saved model as large as its training data.
            "max_depth": 0 if purpose.is_classification else 10,
            "max_bin": bins,
            # The share of distinct rows in a bootstrap sample.
            "subsample": 0.632,
            "colsample_bynode": max(examples.matrix.shape[1], 1) ** -0.5,
            "base_score": rate,
            "seed": purpose.seed,
            "nthread": THREADS,
        }
        parts = [
            binned(by_column(examples.matrix, rows), examples.outcome[rows], bins, purpose.seed)
            for rows in samples
        ]
        for candidate in candidates:
            grown = xgboost.Booster(fixed | {"min_child_weight": candidate["min_node_size"]}, parts)
            for at, part in enumerate(parts):
                # Every group starts from the default rate, not from the groups before it.
                grown.boost(part, at, grad=rate - part.get_label(), hess=np.ones(part.num_row()))
            yield Forest(booster=grown.reset(), floor=min(rate, 1 - rate) / 50)


def has_rows_to_spare(outcome: Floats) -> bool:
    """Whether each group of a forest's trees can leave out two folds, and keep its whole sample."""
    return len(outcome) * (1 - 2 / FOLDS) >= enough_rows(outcome)


def _samples_for_groups(examples: Examples, trees: int, purpose: Purpose) -> list[Integers]:
    """The rows of each group of a forest's trees, which on a large panel are its own sample."""
    count = len(examples.outcome)
    size = count if purpose.is_exhaustive else enough_rows(examples.outcome)
    if examples.folds is None:
        bags = [np.arange(count)] * (trees // _SEARCH_TREES if size < count else 1)
    else:
        bags = [np.flatnonzero(~np.isin(examples.folds, each)) for each in _LEFT_OUT]
    return [at_most(rows, size, purpose.seed + at) for at, rows in enumerate(bags)]


def fewer_survivors(outcome: Floats, seed: int) -> tuple[Integers, Floats] | None:
    """The rows that boosting keeps of a fold, and their weights, or None if it keeps all.

    The survivors that stay weigh for the rest. Every default is kept, since they tell the most.
    """
    survivors = np.flatnonzero(outcome == 0)
    kept = at_most(survivors, _MOST_SURVIVORS_IN_FOLD, seed)
    if len(kept) == len(survivors):
        return None
    rows = np.sort(np.r_[kept, np.flatnonzero(outcome)])
    return rows, np.where(outcome[rows], 1, len(survivors) / len(kept))


def _without_rounds(candidate: Candidate) -> Candidate:
    return {name: value for name, value in candidate.items() if name != "rounds"}


def _margin(booster: "xgboost.Booster", matrix: Floats) -> Floats:
    return np.asarray(booster.inplace_predict(filled(matrix), predict_type="margin"), np.float64)
