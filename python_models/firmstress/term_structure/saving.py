"""The fitted intensities, as they are saved and frozen."""

from typing import ClassVar

from pydantic import BaseModel

from firmstress.term_structure.model import IntensityModel
from firmstress.warehouse.parts import Part


class BasisFit(BaseModel, frozen=True):
    """The intensities of one basis, and the earlier fit by which they are judged out of time."""

    model: IntensityModel
    # It knew no outcome after the step `first_tested_period`.
    earlier: IntensityModel | None = None
    first_tested_period: int | None = None


class Intensities(Part, frozen=True):
    name: ClassVar[str] = "intensities"
    bases: dict[str, BasisFit]
