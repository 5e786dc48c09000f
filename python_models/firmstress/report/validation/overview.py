"""The first validation page's answer: how the champion and the stress test did on this history."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from firmstress.report.blocks import Section, Table
from firmstress.report.marts import Marts
from firmstress.report.validation import annual_pd, stress_backtest
from firmstress.report.validation.charts import has_rows
from firmstress.report.validation.names import AUC, span
from firmstress.report.words import number, small_percent

# Below this many defaults, an AUC can be off by about 0.1.
_FEW_DEFAULTS = 30
# Errors that differ by less than this share count as equal, since a few years cannot part them.
_MARGIN = 0.05
_VERDICTS = {1: "better than", 0: "about as well as", -1: "worse than"}
_WINNERS = {1: "This run", 0: "About equal", -1: "The benchmark"}


@dataclass(frozen=True)
class _Contest:
    """One figure of this run against that of a simple benchmark."""

    measure: str
    ours: float
    benchmark: str
    theirs: float
    form: str
    # The figure of a forecast that makes no error.
    perfect: float = 0

    @property
    def outcome(self) -> int:
        """1 if this run did better, -1 if the benchmark did, and 0 if they are about equal."""
        ours, theirs = abs(self.ours - self.perfect), abs(self.theirs - self.perfect)
        is_shown_alike = number(self.ours, self.form) == number(self.theirs, self.form)
        if is_shown_alike or math.isclose(ours, theirs, rel_tol=_MARGIN):
            return 0
        return 1 if ours < theirs else -1

    @property
    def cells(self) -> list[str]:
        figures = [number(figure, self.form) for figure in (self.ours, self.theirs)]
        return [self.measure, *figures, self.benchmark, _WINNERS[self.outcome]]


def answer(marts: Marts) -> tuple[str, list[Section]]:
    """The page's lead, and the sections that bear it out."""
    models = annual_pd.performance(marts)
    sentences, contests, charts = [], [], []
    if marts.has_reference_pds:
        sentences.append(
            "The probabilities of default (PDs) are those of the reference PD, a model of public "
            "panels of firms. Its ranking is borrowed, and its level is an assumption."
        )
    if len(models):
        champion = models[models["is_champion"]].iloc[0]
        sentences.append(_of_champion(champion))
        contests += _champion_contests(champion, models)
        charts.append(annual_pd.by_year(marts, champion["sample"]))
    note = (
        f"The champion is the model that gives the PDs. {AUC} A log score measures the error of "
        "the PDs, so lower is better. "
    ) * bool(contests)
    if has_rows(marts, "stress_backtests"):
        text, found = _of_stress_test(marts)
        sentences.append(text)
        contests += found
        charts.append(stress_backtest.default_rates(marts))
    else:
        sentences.append("The stress test has not been tested on these firms' history.")
    scorecard = Table(
        "This run against each benchmark",
        ["Measure", "This run", "Benchmark", "The benchmark is", "Better"],
        [each.cells for each in contests],
        [False, True, True, False, False],
        note=f"{note}Errors within {_MARGIN:.0%} of each other count as about equal.",
    )
    sections = [Section("Against simple benchmarks", "", [scorecard, *charts])]
    if marts.has_reference_pds:
        lead = "It was tested on public panels of firms, which may differ from these."
        sections.append(Section("The reference PD", lead, [annual_pd.reference_record(marts)]))
    return " ".join(sentences), sections


def default_rate_misses(marts: Marts) -> "pd.Series[Any]":
    """The mean error in the default rate as a share of that rate, by this run and by no change."""
    return marts("""
        select count(*) as years, min(origin) as first_year, max(origin) as last_year,
            avg(abs(ours.error) / ours.observed) as ours,
            avg(abs(naive.error) / ours.observed) as no_change
        from (from stress_backtests where forecast = 'configured') as ours
        join (from stress_backtests where forecast = 'no_change') as naive
            using (origin, horizon, indicator)
        where indicator = 'default_rate' and ours.observed > 0 and naive.error is not null
    """).iloc[0]


def _of_champion(champion: "pd.Series[Any]") -> str:
    subject = "it" if champion["model"] == "reference" else "the champion model"
    text = (
        f"Judged {annual_pd.judged(champion)}, {subject} gave a mean probability of "
        "default of "
        f"{small_percent(champion['mean_pd'])}, where {small_percent(champion['default_rate'])} "
        "of firms defaulted."
    )
    if pd.notna(champion["auc"]):
        text += (
            " It ranked a firm that defaulted as riskier than one that did not "
            f"{number(champion['auc'], '.0%')} of the time."
        )
    if champion["defaults"] < _FEW_DEFAULTS:
        text += f" With so few defaults ({number(champion['defaults'])}), that says little."
    return text


def _champion_contests(champion: "pd.Series[Any]", models: pd.DataFrame) -> list[_Contest]:
    rate = champion["default_rate"]
    if not 0 < rate < 1 or pd.isna(champion["auc"]):
        return []
    plain = models.loc[(models["model"] == "logit_1") & ~models["is_champion"], "auc"].dropna()
    rival, rival_auc = ("A plain logit", plain.iloc[0]) if len(plain) else ("Chance", 0.5)
    flat = -rate * math.log(rate) - (1 - rate) * math.log(1 - rate)
    one_pd = "The true default rate, for every firm"
    return [
        _Contest("Champion: AUC", champion["auc"], rival, rival_auc, ".3f", perfect=1),
        _Contest("Champion: log score", champion["log_score"], one_pd, flat, ".4f"),
    ]


def _of_stress_test(marts: Marts) -> tuple[str, list[_Contest]]:
    errors = stress_backtest.mean_errors(marts).dropna(subset=["configured", "no_change"])
    contests = [
        _Contest(
            f"Stress test: error in {stress_backtest.measure_name(row['measure']).lower()}, "
            + ("times" if row["measure"] == "interest_cover" else "points"),
            row["configured"],
            "No change",
            row["no_change"],
            ",.2f",
        )
        for row in errors[errors["measure"] != "default_rate"].to_dict("records")
    ]
    wins = sum(each.outcome > 0 for each in contests)
    of_ratios = (
        f" It foretold firms' finances better than assuming no change on {wins} of "
        f"{len(contests)} measures."
    ) * bool(contests)
    misses = default_rate_misses(marts)
    if not misses["years"]:
        return f"The stress test could not be set against past default rates.{of_ratios}", contests
    measure = "Stress test: error in the default rate, as a share of it"
    rates = _Contest(measure, misses["ours"], "No change", misses["no_change"], ".0%")
    return (
        f"The stress test foretold defaults {_VERDICTS[rates.outcome]} assuming no change: started "
        f"from {span(misses['first_year'], misses['last_year'])}, it missed the next two years' "
        f"default rate by {rates.ours:.0%} of that rate on average, against {rates.theirs:.0%}."
        + of_ratios
    ), [rates, *contests]
