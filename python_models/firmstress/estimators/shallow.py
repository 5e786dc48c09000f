"""Scores many rows with shallow boosted trees, a few times faster than XGBoost and as it would.

XGBoost walks each row down each tree. Here every split is decided for a block of rows at once.
"""

import json
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from firmstress.warehouse.frames import Floats, Integers

# The work doubles with each level, so XGBoost is as quick on deeper trees.
_DEEPEST = 3
# A block's decisions stay in the processor's cache.
_BLOCK_ROWS = 80_000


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
    def of(cls, saved: bytearray) -> Self | None:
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
            reached = np.zeros((len(self.leaves), len(block)), np.uint8)
            for side in self._sides(matrix[rows]):
                reached += reached
                reached += np.unpackbits(side, axis=1, count=len(block))
            for values, leaf in zip(self.leaves, reached, strict=True):
                block += values.take(leaf, mode="clip")
        return log_odds.astype(np.float64)

    def _sides(self, matrix: Floats) -> list[np.ndarray]:
        """For each level, a bit by tree and row that says whether the row goes right."""
        decided = [
            np.packbits(matrix[:, column].astype(np.float32) >= cuts, axis=1)
            for column, cuts in self.cuts.items()
        ]
        sides: list[np.ndarray] = []
        goes_right = np.concatenate(decided or [np.empty(0, np.uint8)])
        for level in self.levels:
            options = goes_right[level]
            for side in sides:
                left, right = np.split(options, 2)
                options = (left & ~side) | (right & side)
            sides.append(options[0])
        return sides


def _split(tree: dict[str, Any], node: int) -> tuple[int, float]:
    """A node's column and cut. Any will do for a leaf, which is its own child on both sides."""
    if tree["left_children"][node] < 0:
        return 0, 0.0
    return tree["split_indices"][node], tree["split_conditions"][node]


def _children(tree: dict[str, Any], nodes: list[int]) -> list[int]:
    sides = tree["left_children"], tree["right_children"]
    return [side[node] if side[node] >= 0 else node for node in nodes for side in sides]
