"""Says in short phrases what differs between two builds' inputs, settings, versions and models."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from firmstress.compare.accounts import Revisions
from firmstress.compare.scenarios import Pair
from firmstress.compare.sets import PublishedSet, Row
from firmstress.report.words import decimal, number, small_percent
from firmstress.warehouse.rules import SETTINGS_OF_THE_WORK

# The starting year is shown with the inputs, since it is they that move it.
_NOT_LISTED = SETTINGS_OF_THE_WORK | {"stress_start_year"}


def of_inputs(old: PublishedSet, new: PublishedSet, accounts: Revisions) -> Iterator[str]:
    if old.start_year != new.start_year:
        yield f"starting year {_from_to(old.start_year, new.start_year)}"
    counts = {"added": accounts.added, "removed": accounts.removed, "revised": accounts.revised}
    if found := [f"{number(count)} {word}" for word, count in counts.items() if count]:
        yield f"firm-years: {', '.join(found)}"
    yield from _of_files("", old.recorded("input_sha256"), new.recorded("input_sha256"))
    before, after = _vintages(old), _vintages(new)
    for vintage in sorted(before | after, reverse=True):
        if vintage not in before:
            yield f"vintage {vintage} is new, with {after[vintage]}"
        elif vintage not in after:
            yield f"vintage {vintage} is gone, with {before[vintage]}"
        elif before[vintage] != after[vintage]:
            yield f"vintage {vintage} went from {before[vintage]} to {after[vintage]}"


def of_scenarios(
    pairs: Sequence[Pair], old: Mapping[str, int], new: Mapping[str, int]
) -> Iterator[str]:
    """`old` and `new` give each scenario's length in years."""
    for pair in pairs:
        if pair.old != pair.new:
            yield f"{pair.new} is compared with the old {pair.old}"
        if pair.changed_variables:
            yield f"{pair.new} has other values of {', '.join(pair.changed_variables)}"
        if old[pair.old] != new[pair.new]:
            yield f"the last year of {pair.new} went {_from_to(old[pair.old], new[pair.new])}"
    for names, paired, word in (
        (new, {pair.new for pair in pairs}, "new"),
        (old, {pair.old for pair in pairs}, "gone"),
    ):
        yield from (f"{name} is {word}, so is not compared" for name in names if name not in paired)


def of_settings(old: PublishedSet, new: PublishedSet) -> Iterator[str]:
    before, after = (
        {name: value for name, value in each.settings.items() if name not in _NOT_LISTED}
        for each in (old, new)
    )
    for name in sorted(before.keys() & after.keys()):
        if before[name] != after[name]:
            values = before[name], after[name]
            yield f"{name} {_gained_and_lost(*values) or _from_to(*values)}"
    for side, own, other in (("new", after, before), ("old", before, after)):
        if only := [f"{name} ({_shown(own[name])})" for name in sorted(own.keys() - other.keys())]:
            yield f"only the {side} set's release has {', '.join(only)}"


def of_versions(old: PublishedSet, new: PublishedSet) -> Iterator[str]:
    if old.has("headlines") != new.has("headlines"):
        side = "new" if old.has("headlines") else "old"
        yield f"the {side} set is of an earlier release, so its headlines come from its other marts"
    before, after = old.recorded("version"), new.recorded("version")
    for name in sorted(before.keys() & after.keys(), key=lambda name: (name != "firmstress", name)):
        if before[name] != after[name]:
            yield f"{name} {_from_to(before[name], after[name])}"


def of_models(old: PublishedSet, new: PublishedSet) -> Iterator[str]:
    """Unlike the others, this also says what is the same, since a refit alone can move a PD."""
    (before, old_members), (after, new_members) = _champion(old), _champion(new)
    origins = _origin(old, before), _origin(new, after)
    if before != after:
        yield f"the champion went from {before} ({origins[0]}) to {after} ({origins[1]})"
    elif origins[0] != origins[1]:
        yield f"the champion is still {after}, which was {origins[0]} and is now {origins[1]}"
    else:
        yield f"the champion is {after} in both, {origins[1]}"
    if before == after and old_members != new_members:
        yield f"its members went {_from_to(old_members, new_members)}"
    frozen = old.recorded("frozen_model_sha256"), new.recorded("frozen_model_sha256")
    if all(frozen):
        yield from list(_of_files("frozen ", *frozen)) or ["the frozen files are the same"]
    tests = _performance(old), _performance(new)
    for name, words, form in (
        ("threshold", "the PD from which a firm is at risk went", small_percent),
        ("auc", "the out-of-time AUC went", decimal),
    ):
        values = [each.get(name) for each in tests]
        if None not in values and form(values[0]) != form(values[1]):
            yield f"{words} {_from_to(*map(form, values))}"


def _of_files(kind: str, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[str]:
    """Compare files by their checksums, which also finds a file under a new name."""
    gone = {name: old[name] for name in sorted(old.keys() - new.keys())}
    for name in sorted(new):
        if name in old:
            if old[name] != new[name]:
                yield f"{kind}{name} changed"
        elif former := next((each for each in gone if gone[each] == new[name]), None):
            del gone[former]
            yield f"{kind}{former} is now named {name}"
        else:
            yield f"{kind}{name} is new"
    yield from (f"{kind}{name} is gone" for name in gone)


def _vintages(results: PublishedSet) -> dict[str, str]:
    return {
        str(row["vintage"] or "unknown"): f"{number(row['received'])} "
        f"{'row' if row['received'] == 1 else 'rows'} ({number(row['kept'])} kept)"
        for row in results.rows("vintage_counts", "vintage, received, kept")
    }


def _champion(results: PublishedSet) -> tuple[str, str]:
    """The champion's name, and the models that it is made of."""
    rows = results.rows("dim_models", "model, members", "where is_champion")
    return next(((row["model"], row["members"]) for row in rows), ("none", ""))


def _origin(results: PublishedSet, champion: str) -> str:
    if champion == "none":
        return "so there are no PDs"
    if results.recorded("frozen_model_sha256"):
        return "frozen"
    if champion != "reference":
        return "refitted by its build"
    if results.settings.get("long_run_default_rate"):
        return "borrowed, with its level set on the set's own firms"
    return "borrowed and not fitted"


def _performance(results: PublishedSet) -> Row:
    columns = "max(threshold) as threshold, max(auc) filter (where sample = 'out_of_time') as auc"
    return results.rows("model_performance", columns, "where is_champion")[0]


def _gained_and_lost(old: Any, new: Any) -> str:
    """How the items of a setting that is a list differ. It is empty for any other setting."""
    try:
        was, now = json.loads(old), json.loads(new)
    except (TypeError, ValueError):
        return ""
    if not (isinstance(was, list) and isinstance(now, list)):
        return ""
    return " and ".join(
        f"{word} {', '.join(items)}"
        for word, own, other in (("gained", now, was), ("lost", was, now))
        if (items := [str(each) for each in own if each not in other])
    )


def _from_to(old: Any, new: Any) -> str:
    return f"from {_shown(old)} to {_shown(new)}"


def _shown(value: Any) -> str:
    return "unset" if value is None else str(value)
