"""The figures to quote, read from the mart `headlines` and written as text."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import pandas as pd

from firmstress.report.words import Money, number, percent, small_percent

if TYPE_CHECKING:
    from firmstress.report.marts import Marts


@dataclass(frozen=True)
class Headline:
    """A row of the mart, whose YAML describes each field."""

    scenario: str
    horizon: int
    fiscal_year: int
    measure: str
    label: str
    topic: str
    value: float
    baseline_value: float | None
    unit: str
    currency: str | None
    amount_multiple: float | None
    value_lower: float | None
    value_upper: float | None
    methods_lowest: float | None
    methods_highest: float | None
    counted: int | None
    left_out: int | None
    source_mart: str
    is_quoted_scenario: bool
    is_worst_year: bool
    measure_rank: int

    def format(self, value: float | None) -> str:
        """Write any value of this measure in its unit."""
        if self.unit == "amount":
            return Money(self.currency, self.amount_multiple or 1)(value)
        if self.unit == "fraction":
            return small_percent(value) if self.measure == "mean_pd" else percent(value)
        # An expected count of 0.17 must not read as none.
        if value is not None and value < 10 and value != round(value):
            return number(value, ".2f" if value < 1 else ".1f")
        return number(value)

    @property
    def text(self) -> str:
        return self.format(self.value)

    @property
    def baseline_text(self) -> str:
        return self.format(self.baseline_value)

    @property
    def interval(self) -> str:
        """The 90% interval, or nothing where there is none."""
        ends = self.format(self.value_lower), self.format(self.value_upper)
        return "" if ends[0] == ends[1] else " to ".join(ends)


@dataclass(frozen=True)
class Headlines:
    """All rows of the mart. Each method gives a row per measure, in the order to show them."""

    rows: tuple[Headline, ...]

    @classmethod
    def read(cls, marts: "Marts") -> "Headlines":
        return cls.of(marts("from headlines"))

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Headlines":
        ordered = frame.sort_values(["scenario_rank", "horizon", "measure_rank"])
        cells = ordered[[field.name for field in fields(Headline)]].astype(object)
        return cls(tuple(Headline(*row) for row in cells.where(cells.notna(), None).to_numpy()))

    @property
    def scenarios(self) -> list[str]:
        """The scenarios that ran: the baseline, and then the rest from mildest to worst."""
        return list(dict.fromkeys(row.scenario for row in self.rows if row.horizon > 0))

    @property
    def quoted_scenario(self) -> str | None:
        """The scenario to quote. None when no scenario ran."""
        return next((r.scenario for r in self.rows if r.is_quoted_scenario and r.horizon), None)

    def today(self) -> dict[str, Headline]:
        return {r.measure: r for r in self.rows if r.is_quoted_scenario and r.horizon == 0}

    def worst(self, scenario: str | None = None) -> dict[str, Headline]:
        """A scenario's figures, each in its worst year. By default, the one answer to quote."""
        found = [
            row
            for row in self.rows
            if row.is_worst_year
            and (row.is_quoted_scenario if scenario is None else row.scenario == scenario)
        ]
        return {row.measure: row for row in sorted(found, key=lambda row: row.measure_rank)}
