"""A design matrix that is built a chunk of rows at a time, so that it need never be held whole."""

from collections.abc import Callable, Iterator
from typing import Self

import numpy as np

from firmstress.warehouse.frames import Floats

_MOST_DOUBLE_ROWS = 600_000
_CHUNK_ROWS = 4096
_KEPT_BYTES = 400_000_000


def precision_for(rows: int) -> type[np.floating]:
    """The precision to hold a matrix in. With very many rows it is single, to halve the memory."""
    return np.float32 if rows > _MOST_DOUBLE_ROWS else np.float64


class Design:
    """The chunks that `build` makes. They are kept up to `kept_bytes`, and the rest are rebuilt."""

    def __init__(
        self, rows: int, build: Callable[[slice], Floats], kept_bytes: int = _KEPT_BYTES
    ) -> None:
        self.rows = rows
        self.columns: int = build(slice(0, 1)).shape[1]
        self._build, self._kept_bytes = build, kept_bytes
        self._kept: dict[int, Floats] = {}

    @classmethod
    def of(cls, matrix: Floats) -> Self:
        return cls(len(matrix), matrix.__getitem__)

    def __iter__(self) -> Iterator[tuple[slice, Floats]]:
        for start in range(0, self.rows, _CHUNK_ROWS):
            rows = slice(start, start + _CHUNK_ROWS)
            chunk = self._kept.get(start)
            if chunk is None:
                chunk = self._build(rows)
                if rows.stop * self.columns * chunk.itemsize <= self._kept_bytes:
                    self._kept[start] = chunk
            yield rows, chunk

    def times(self, coefficients: Floats) -> Floats:
        product = np.empty((self.rows, *coefficients.shape[1:]))
        for rows, chunk in self:
            np.matmul(chunk, coefficients, out=product[rows])
        return product
