"""Knows when a headline means something else in one set than in the other."""

from collections.abc import Iterator
from dataclasses import dataclass

from firmstress.compare.sets import PublishedSet

_OF_COVER = frozenset({"firms_with_thin_cover", "share_of_debt_with_thin_cover"})
_OF_BOOKS = frozenset({"provisions", "economic_capital"})
_OF_PDS = frozenset(
    {"mean_pd", "expected_defaults", "firms_at_risk", "debt_at_risk", "share_of_debt_at_risk"}
)


@dataclass(frozen=True)
class Caveat:
    """Why the change in some measures is not like for like."""

    text: str
    # None stands for every measure that rests on PDs.
    measures: frozenset[str] | None
    first_horizon: int = 0

    def covers(self, measure: str, horizon: int) -> bool:
        is_named = measure not in _OF_COVER if self.measures is None else measure in self.measures
        return is_named and horizon >= self.first_horizon


def caveats(old: PublishedSet, new: PublishedSet) -> Iterator[Caveat]:
    for setting, text, measures in (
        (
            "default_definition",
            "Default meant {} and now means {}, so the PDs differ in kind.",
            None,
        ),
        ("cover_threshold", "Thin cover meant below {} and now means below {}.", _OF_COVER),
        (
            "capital_confidence",
            "A very bad year was at a confidence of {} and is now at {}.",
            frozenset({"economic_capital"}),
        ),
    ):
        values = old.settings.get(setting), new.settings.get(setting)
        if values[0] != values[1] and None not in values:
            yield Caveat(text.format(*values), measures)
    if old.counts_survivors != new.counts_survivors:
        earlier, later = ("old", "new") if new.counts_survivors else ("new", "old")
        yield Caveat(
            f"Under a scenario, the {earlier} set counts every firm to the end, with its debt on "
            f"one expected path. The {later} set counts only the survivors.",
            _OF_PDS | _OF_COVER,
            first_horizon=1,
        )
        yield Caveat(
            f"The {earlier} set's losses are one year's, by the PD model's meaning of default. The "
            f"{later} set's add up from today, and are those of non-performing borrowers.",
            _OF_BOOKS,
        )
