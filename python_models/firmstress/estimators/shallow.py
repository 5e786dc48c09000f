"""Scores many rows with shallow boosted trees, a few times faster than XGBoost and as it would.

XGBoost walks each row down each tree. Here every split is decided for a block of rows at once.
"""

import json
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from firmstress.warehouse.frames import Flags, Floats, Integers

# The work doubles with each level, so XGBoost is as quick on deeper trees.
_DEEPEST = 3
# A block's decisions stay in the processor's cache.
_BLOCK_ROWS = 80_000
# One look-up in a table of their sums serves this many trees.
_TREES_IN_TABLE = 4


@dataclass(frozen=True, eq=False)
class ShallowTrees:
    """Boosted trees of a logit, each filled out to the same depth."""

    base: float
    # The distinct splits, in the order of their columns. A row goes right from a cut upwards.
    cuts: dict[int, Floats]
    # For each level, the position among those splits, by node and tree.
    levels: list[Integers]
    # By tree and leaf, from left to right.
    leaves: Floats

    @classmethod
    def of(cls, saved: str) -> Self | None:
        """Read a booster that XGBoost saved as JSON, or give None if its trees are too deep."""
        learner = json.loads(saved)["learner"]
        trees = learner["gradient_booster"]["model"]["trees"]
        nodes = [[0] for _ in trees]
        splits: list[list[list[tuple[int, float]]]] = []
        while any(
            t["left_children"][at] >= 0 for t, ats in zip(trees, nodes, strict=True) for at in ats
        ):
            if len(splits) == _DEEPEST:
                return None
            splits.append(
                [[_split(t, at) for at in ats] for t, ats in zip(trees, nodes, strict=True)]
            )
            nodes = list(map(_children, trees, nodes))
        distinct = sorted({each for level in splits for tree in level for each in tree})
        place = {each: at for at, each in enumerate(distinct)}
        columns, cuts = np.array(distinct, np.float32).reshape(-1, 2).T
        rate = np.float32(learner["learner_model_param"]["base_score"].strip("[]"))
        leaves = [np.take(t["split_conditions"], ats) for t, ats in zip(trees, nodes, strict=True)]
        return cls(
            -float(np.log(1 / rate - 1, dtype=np.float64)),
            {int(each): cuts[columns == each, np.newaxis] for each in np.unique(columns)},
            [np.array([[place[each] for each in tree] for tree in level]).T for level in splits],
            np.array(leaves, np.float32),
        )

    def log_odds(self, matrix: Floats) -> Floats:
        """The log-odds of rows that have no missing value."""
        # Summed in single precision from the base upwards, which gives XGBoost's very bits.
        log_odds = np.full(len(matrix), self.base, np.float32)
        for first in range(0, len(matrix), _BLOCK_ROWS):
            rows = slice(first, first + _BLOCK_ROWS)
            block = log_odds[rows]
            reached = self._reached(self._goes_right(matrix[rows]), slice(None), len(block))
            for values, leaf in zip(self.leaves, reached, strict=True):
                block += values.take(leaf, mode="clip")
        return log_odds.astype(np.float64)

    def log_odds_with(self, matrix: Floats, column: int, values: Floats) -> Floats:
        """The log-odds by value and row, if every row had each of `values` in `column`.

        Trees that never read the column are scored once. The sums differ from XGBoost's in their
        last bits.
        """
        owners = np.repeat(list(self.cuts), [len(each) for each in self.cuts.values()])
        is_reading = np.zeros(len(self.leaves), bool)
        for level in self.levels:
            is_reading |= (owners[level] == column).any(axis=0)
        log_odds = np.full((len(values), len(matrix)), self.base)
        for first in range(0, len(matrix), _BLOCK_ROWS):
            rows = slice(first, first + _BLOCK_ROWS)
            block, goes_right = log_odds[:, rows], self._goes_right(matrix[rows])
            block += self._sum(goes_right, ~is_reading, block.shape[1])
            for own, value in zip(block, values, strict=True) if is_reading.any() else ():
                goes_right[owners == column] = 255 * (np.float32(value) >= self.cuts[column])
                own += self._sum(goes_right, is_reading, len(own))
        return log_odds

    def _goes_right(self, matrix: Floats) -> np.ndarray:
        """A bit by split and row that says whether the row goes right."""
        decided = [
            np.packbits(matrix[:, column].astype(np.float32) >= cuts, axis=1)
            for column, cuts in self.cuts.items()
        ]
        return np.concatenate(decided or [np.empty(0, np.uint8)])

    def _reached(self, goes_right: np.ndarray, trees: slice | Flags, rows: int) -> np.ndarray:
        """The leaf that each row reaches, by tree and row."""
        reached = np.zeros((len(self.leaves[trees]), rows), np.uint8)
        sides: list[np.ndarray] = []
        for level in self.levels if len(reached) else ():
            options = goes_right[level[:, trees]]
            for side in sides:
                left, right = np.split(options, 2)
                options = (left & ~side) | (right & side)
            sides.append(options[0])
            reached += reached
            reached += np.unpackbits(options[0], axis=1, count=rows)
        return reached

    def _sum(self, goes_right: np.ndarray, trees: Flags, rows: int) -> Floats:
        """Each row's sum over some of the trees."""
        leaves, reached = self.leaves[trees], self._reached(goes_right, trees, rows)
        total = np.zeros(rows, np.float32)
        for first in range(0, len(leaves), _TREES_IN_TABLE):
            table, place = leaves[first], reached[first].astype(np.uint16)
            for tree in range(first + 1, min(first + _TREES_IN_TABLE, len(leaves))):
                table = np.add.outer(table, leaves[tree]).ravel()
                place *= leaves.shape[1]
                place += reached[tree]
            total += table.take(place, mode="clip")
        return total


def _split(tree: dict[str, Any], node: int) -> tuple[int, float]:
    """A node's column and cut. Any will do for a leaf, which is its own child on both sides."""
    if tree["left_children"][node] < 0:
        return 0, 0.0
    return tree["split_indices"][node], tree["split_conditions"][node]


def _children(tree: dict[str, Any], nodes: list[int]) -> list[int]:
    sides = tree["left_children"], tree["right_children"]
    return [side[node] if side[node] >= 0 else node for node in nodes for side in sides]
