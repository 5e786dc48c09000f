"""Works out all that the summary and the page say about two sets."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from firmstress.compare import changes
from firmstress.compare.accounts import revisions
from firmstress.compare.caveats import Caveat, caveats
from firmstress.compare.figures import Figures, read_figures
from firmstress.compare.scenarios import Pair, pair_scenarios
from firmstress.compare.sets import PublishedSet, Row
from firmstress.compare.split import MEASURES, Firms, Split
from firmstress.compare.units import conversion
from firmstress.report.headlines import Headline

_Year = dict[str, Headline]


@dataclass(frozen=True)
class Move:
    """One headline in both sets, or in the one that has it."""

    old: Headline | None
    new: Headline | None
    # The old value in the new set's unit. None if there is none, or it is in another currency.
    start: float | None
    is_like_for_like: bool
    split: Split | None

    @property
    def headline(self) -> Headline:
        headline = self.new or self.old
        assert headline
        return headline

    @property
    def change(self) -> float | None:
        return None if self.start is None or self.new is None else self.new.value - self.start


@dataclass(frozen=True)
class Case:
    """Today, or a scenario: the moves of its headlines, by horizon and measure."""

    # None for today.
    scenario: str | None
    years: dict[int, dict[str, Move]]
    # None for today, and for a scenario that only one set has.
    pair: Pair | None = None

    @property
    def is_shared(self) -> bool:
        return self.scenario is None or self.pair is not None

    def quoted(self) -> dict[str, Move]:
        """Each measure in the new set's worst year, or else in the last year that both have."""
        moves = [move for year in self.years.values() for move in year.values()]
        shared = [move for move in moves if move.old and move.new]
        worst = [
            m for m in moves if m.headline.is_worst_year and self._is_in_both(m.headline.horizon)
        ]
        # Of a measure's moves, the last one here is kept.
        return {move.headline.measure: move for move in (*moves, *shared, *worst)}

    def _is_in_both(self, horizon: int) -> bool:
        moves = self.years[horizon].values()
        return not self.pair or (any(m.old for m in moves) and any(m.new for m in moves))


@dataclass(frozen=True)
class Comparison:
    old: PublishedSet
    new: PublishedSet
    # Phrases, by topic.
    changes: dict[str, list[str]]
    cautions: list[str]
    # Those that cover a figure of both sets.
    caveats: list[Caveat]
    turnover: list[Row]
    today: Case
    # The scenarios of both sets from the worst to the baseline, and then those of only one.
    scenarios: list[Case]

    @property
    def shared(self) -> list[Case]:
        return [case for case in self.scenarios if case.is_shared]

    def firms(self, part: str) -> int:
        return sum(row["firms"] for row in self.turnover if row["part"] == part)


def compare(old: PublishedSet, new: PublishedSet) -> Comparison:
    before, after = read_figures(old), read_figures(new)
    lengths = _lengths(before), _lengths(after)
    pairs = pair_scenarios(old, new, list(lengths[0]), list(lengths[1]))
    accounts = revisions(old, new)
    units = conversion(old.money, new.money, accounts.assets_ratio)
    known = list(caveats(old, new))

    with closing(Firms(old, new, units.factor)) as firms:

        def case(was: str | None, now: str | None, pair: Pair | None = None) -> Case:
            last = max(lengths[0].get(was or "", 0), lengths[1].get(now or "", 0))
            years = {
                horizon: moves(before.get((was or "", horizon)), after.get((now or "", horizon)))
                for horizon in range(1, last + 1)
            }
            return Case(now or was, years, pair)

        def moves(was: _Year | None, now: _Year | None) -> dict[str, Move]:
            return _moves(was or {}, now or {}, firms, units.factor, known)

        today = Case(None, {0: moves(_today(before), _today(after))})
        scenarios = [case(pair.old, pair.new, pair) for pair in reversed(pairs)]
        scenarios += [case(None, name) for name in lengths[1] if all(p.new != name for p in pairs)]
        scenarios += [case(name, None) for name in lengths[0] if all(p.old != name for p in pairs)]
        turnover = firms.turnover()

    found = {
        "Inputs": list(changes.of_inputs(old, new, accounts)),
        "Scenarios": list(changes.of_scenarios(pairs, *lengths)),
        "Settings": list(changes.of_settings(old, new)),
        "Version": list(changes.of_versions(old, new)),
        "Models": list(changes.of_models(old, new)),
    }
    every = [
        move for each in (today, *scenarios) for y in each.years.values() for move in y.values()
    ]
    cautions = [units.caution] if units.caution else []
    cautions += _cautions(old, new, turnover, every)
    cautions += _of_the_quoted(before, after, pairs)
    shared = [move.headline for move in every if move.change is not None]
    used = [each for each in known if any(each.covers(h.measure, h.horizon) for h in shared)]
    return Comparison(old, new, found, cautions, used, turnover, today, scenarios)


def _moves(
    old: _Year, new: _Year, firms: Firms, factor: float | None, known: list[Caveat]
) -> dict[str, Move]:
    starts = {
        measure: each.value if each.unit != "amount" else each.value * factor if factor else None
        for measure, each in old.items()
    }
    ends = {
        measure: (start, new[measure].value)
        for measure in MEASURES
        if (start := starts.get(measure)) is not None and measure in new
    }
    splits = firms.splits(next(iter(old.values())), next(iter(new.values())), ends) if ends else {}
    return {
        measure: Move(
            old.get(measure),
            new.get(measure),
            starts.get(measure),
            not any(caveat.covers(measure, each.horizon) for caveat in known),
            splits.get(measure),
        )
        for measure, each in (new | old).items()
    }


def _lengths(figures: Figures) -> dict[str, int]:
    return {scenario: horizon for scenario, horizon in figures if horizon > 0}


def _today(figures: Figures) -> _Year:
    """Every scenario starts from today's figures. The last is the one that the briefing reads."""
    today = next((year for key, year in reversed(figures.items()) if key[1] == 0), {})
    # The losses since today are always none.
    return {name: each for name, each in today.items() if name != "cumulative_impairment"}


def _cautions(
    old: PublishedSet, new: PublishedSet, turnover: list[Row], moves: list[Move]
) -> Iterator[str]:
    if old.is_synthetic != new.is_synthetic:
        side = "old" if old.is_synthetic else "new"
        yield f"The {side} set is of synthetic firms, and the other is not."
    if old.start_year != new.start_year and any(m.old and m.new and m.new.horizon for m in moves):
        yield (
            f"Scenarios started from {old.start_year} and now start from {new.start_year}, so "
            "their years are matched by the distance from the start."
        )
    if {row["part"] for row in turnover} == {"left", "came"}:
        yield "No firm is in both sets, so mean PD is not split. Check that firm_id is unchanged."
    if any(move.split and move.split.parts and move.split.unexplained for move in moves):
        yield (
            "The firms' rows do not add up to a published headline, and the gap is shown as "
            "unexplained. Check that each folder holds the marts of one build."
        )


def _of_the_quoted(before: Figures, after: Figures, pairs: list[Pair]) -> Iterator[str]:
    """Say so if the two briefings lead with another scenario or year."""
    was, now = (
        next(
            (
                each
                for year in figures.values()
                for each in year.values()
                if each.is_quoted_scenario and each.is_worst_year and each.horizon
                if each.measure in ("mean_pd", "share_of_debt_with_thin_cover")
            ),
            None,
        )
        for figures in (before, after)
    )
    if was and now:
        is_paired = any((pair.old, pair.new) == (was.scenario, now.scenario) for pair in pairs)
        if not is_paired or was.horizon != now.horizon:
            yield (
                f"The worst case was year {was.horizon} of {was.scenario}, and is now year "
                f"{now.horizon} of {now.scenario}. Each change here is of one scenario and year."
            )
