"""What the report compares: today, the baseline and the worst scenario, in one year."""

from dataclasses import dataclass, field
from functools import cached_property

from firmstress.intake.tables import literal
from firmstress.report.headlines import Headline
from firmstress.report.marts import OBSERVED, Marts
from firmstress.report.words import label, shorten

_LONGEST_NAME, _LONGEST_HEADING = 28, 18


@dataclass(frozen=True)
class Case:
    """A scenario in one year. Horizon 0 is today."""

    scenario: str
    horizon: int


@dataclass(frozen=True)
class Outlook:
    """Finds the headline figures of each case. A public one has no word that the user wrote."""

    marts: Marts
    is_public: bool = False
    # The figures that may not be shown, each as its measure and case.
    withheld: frozenset[tuple[str, Case]] = field(default_factory=frozenset)

    @property
    def scenario(self) -> str | None:
        """The scenario to quote. None when no scenario ran."""
        return self.marts.headlines.quoted_scenario

    @property
    def today(self) -> Case:
        return Case(self.scenario or OBSERVED, 0)

    def quoted(self, topic: str = "firms") -> Case:
        """The case to quote for a topic of the mart `headlines`."""
        rows = (row for row in self.marts.headlines.worst().values() if row.topic == topic)
        return next((Case(row.scenario, row.horizon) for row in rows), self.today)

    def baseline(self, topic: str = "firms") -> Case | None:
        """The baseline in the quoted year, unless it is itself quoted or ends before then."""
        quoted = self.quoted(topic)
        case = Case(self.marts.baseline or "", quoted.horizon)
        has_run = any(found == case for _, found in self._rows)
        return case if quoted.horizon and case != quoted and has_run else None

    def cases(self, topic: str = "firms") -> list[Case]:
        """The columns of a table. The quoted case is the last."""
        cases = (self.today, self.baseline(topic), self.quoted(topic))
        return list(dict.fromkeys(case for case in cases if case))

    def figure(self, measure: str, case: Case | None) -> Headline | None:
        """A figure that was worked out and may be shown."""
        if case is None or (measure, case) in self.withheld:
            return None
        return self._rows.get((measure, case))

    def measures(self, topic: str) -> list[Headline]:
        """The topic's figures in the quoted case, whether or not they may be shown."""
        return [row for row in self.marts.headlines.worst().values() if row.topic == topic]

    def name(self, scenario: str) -> str:
        """What to call a scenario in a sentence."""
        if self.is_public:
            return "baseline" if scenario == self.marts.baseline else "stress"
        return shorten(scenario.replace("_", " "), _LONGEST_NAME)

    def year(self, case: Case) -> int:
        return self.marts.start_year + case.horizon

    def heading(self, case: Case) -> str:
        """The heading of a case's column. A long name would crowd the other columns."""
        name = self.name(case.scenario) if case.horizon else "today"
        if len(name) > _LONGEST_HEADING:
            name = "baseline" if case.scenario == self.marts.baseline else "scenario"
        return f"{label(name)} {self.year(case)}"

    def when(self, case: Case) -> str:
        """The words that open a sentence about a case."""
        if not case.horizon:
            return "Today"
        return f"In the {self.name(case.scenario)} scenario"

    def dated(self, case: Case) -> str:
        """The words that follow a figure in a sentence which `when` opens."""
        return f" in {self.year(case)}" if case.horizon else ""

    def stated(self, measure: str, topic: str = "firms") -> str:
        """The quoted figure with its baseline in brackets, or nothing if there is none to show."""
        figure = self.figure(measure, self.quoted(topic))
        baseline = self.figure(measure, self.baseline(topic))
        if figure is None:
            return ""
        return f"{figure.text} (baseline {baseline.text})" if baseline else figure.text

    def firms(self, case: Case) -> str:
        """A query for each firm's `pd`, `is_at_risk`, `debt` and `thin_cover` in a case.

        `survival` is the chance that the firm is still there, which `debt` allows for.
        """
        if self.scenario:
            return f"""
                select firm_id, sector, size_class, pd, is_at_risk, survival, expected_debt as debt,
                    chance_of_thin_cover as thin_cover
                from stressed_firm_years where {self.where(case)}"""
        times = float(self.marts.settings["cover_threshold"])
        return f"""
            select firm_id, sector, null as size_class, pd, is_at_risk, 1.0 as survival,
                financial_debt as debt,
                if(operating_profit is null, null, (
                    financial_costs > 0 and operating_profit < {times} * financial_costs
                )::int) as thin_cover
            from firm_years left join (
                select firm_id, pd, is_at_risk from firm_pds where is_champion and sample = 'latest'
            ) using (firm_id)
            where fiscal_year = {self.marts.start_year}"""

    @staticmethod
    def where(case: Case) -> str:
        """The condition in SQL that keeps a mart's rows of a case."""
        return f"scenario = {literal(case.scenario)} and horizon = {case.horizon}"

    @cached_property
    def _rows(self) -> dict[tuple[str, Case], Headline]:
        rows = self.marts.headlines.rows
        return {(row.measure, Case(row.scenario, row.horizon)): row for row in rows}
