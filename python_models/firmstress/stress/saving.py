"""The slopes of the draws as a saved part, which `frozen_models` uses instead of a refit."""

from typing import ClassVar

from firmstress.stress.slopes import Slopes
from firmstress.warehouse.parts import Part


class SavedSlopes(Part, frozen=True):
    """The slopes as they were estimated, before any supplied one took their place."""

    name: ClassVar[str] = "stress_slopes"
    slopes: Slopes
    # The last year of the statements that they were estimated on.
    last_year: int
