"""Pairs the scenarios of two sets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from firmstress.compare.sets import PublishedSet

# By horizon, sector and variable.
Values = dict[tuple[int, str, str], float | None]


@dataclass(frozen=True)
class Pair:
    """A scenario of the old set, and its counterpart in the new."""

    old: str
    new: str
    # The variables whose values differ, in the years that both have.
    changed_variables: list[str]


def pair_scenarios(
    old: PublishedSet, new: PublishedSet, old_names: Sequence[str], new_names: Sequence[str]
) -> list[Pair]:
    """Pair by name, then scenarios with the very same values, and then the two baselines."""
    before, after = _values(old), _values(new)
    baselines = _baseline(old), _baseline(new)
    rules: list[Callable[[str, str], bool]] = [
        lambda was, now: was == now,
        lambda was, now: was in before and before[was] == after.get(now),
        lambda was, now: (was, now) == baselines,
    ]
    paired: dict[str, str] = {}
    for rule in rules:
        for now in new_names:
            free = [was for was in old_names if was not in paired.values() and rule(was, now)]
            if free and now not in paired:
                paired[now] = free[0]
    return [
        Pair(paired[now], now, _changed(before.get(paired[now], {}), after.get(now, {})))
        for now in new_names
        if now in paired
    ]


def _values(results: PublishedSet) -> dict[str, Values]:
    # Rounded, since a generated path differs in its last bits between builds.
    columns = "scenario, horizon, sector, variable, round(value, 8) as value"
    found: dict[str, Values] = {}
    for row in results.rows("scenario_values", columns, "where horizon > 0"):
        key = row["horizon"], row["sector"], row["variable"]
        found.setdefault(row["scenario"], {})[key] = row["value"]
    return found


def _baseline(results: PublishedSet) -> str | None:
    rows = results.rows("dim_scenarios")
    return next((row["scenario"] for row in rows if row.get("is_baseline")), None)


def _changed(old: Values, new: Values) -> list[str]:
    years = min(max((key[0] for key in values), default=0) for values in (old, new))
    return sorted({key[2] for key in old | new if key[0] <= years and old.get(key) != new.get(key)})
