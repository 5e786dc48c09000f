"""The first validation page's answer: how the champion and the stress test did on this history."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from firmstress.report.blocks import Chart, Section, Table
from firmstress.report.marts import Marts
from firmstress.report.validation import annual_pd, stress_backtest
from firmstress.report.validation.charts import has_rows
from firmstress.report.validation.names import AUC, span
from firmstress.report.words import number, small_percent

# Below this many defaults, an AUC can be off by about 0.1.
_FEW_DEFAULTS = 30


@dataclass(frozen=True)
class Contest:
    """One figure of this run against that of a simple benchmark."""

    measure: str
    ours: float
    benchmark: str
    theirs: float
    form: str
    is_higher_better: bool = False

    @property
    def cells(self) -> list[str]:
        ours, theirs = number(self.ours, self.form), number(self.theirs, self.form)
        is_ahead = (self.ours > self.theirs) == self.is_higher_better
        winner = "Neither" if ours == theirs else "This run" if is_ahead else "The benchmark"
        return [self.measure, ours, theirs, self.benchmark, winner]


def answer(marts: Marts) -> tuple[str, list[Section]]:
    """The page's lead, and the sections that bear it out."""
    models = annual_pd.performance(marts)
    sentences, contests, charts = [], [], []
    if marts.has_reference_pds:
        sentences.append(
            "Probabilities of default come from the reference PD, which was fitted on other firms. "
            "Its ranking is borrowed, and its level is an assumption."
        )
    if len(models):
        champion = models[models["is_champion"]].iloc[0]
        sentences.append(_of_champion(champion))
        contests += _champion_contests(champion, models)
        charts.append(annual_pd.by_year(marts, champion["sample"]))
    if has_rows(marts, "stress_backtests"):
        misses = default_rate_misses(marts)
        sentences.append(_of_stress_test(misses))
        contests += _stress_contests(marts, misses)
        charts.append(stress_backtest.default_rates(marts))
    else:
        sentences.append("The stress test has not been tested on these firms' history.")
    lead = (
        "The champion is the model that gives the PDs. The stress test is set against the forecast "
        "that nothing changes."
    )
    blocks: list[Chart | Table] = [_scorecard(contests), *charts]
    sections = [Section("Against simple benchmarks", lead, blocks)]
    if marts.has_reference_pds:
        lead = "It was tested on public panels of firms, which may differ from these."
        sections.append(Section("The reference PD", lead, [annual_pd.reference_record(marts)]))
    return " ".join(sentences), sections


def _of_champion(champion: "pd.Series[Any]") -> str:
    text = (
        f"Judged {annual_pd.judged(champion)}, the model that gives this run's probabilities of "
        f"default (PDs) had a mean PD of {small_percent(champion['mean_pd'])}, where "
        f"{small_percent(champion['default_rate'])} of firms defaulted."
    )
    if pd.notna(champion["auc"]):
        text += (
            f" It ranked a firm that defaulted as riskier than one that did not "
            f"{number(champion['auc'], '.0%')} of the time."
        )
    if 0 < champion["defaults"] < _FEW_DEFAULTS:
        text += f" With so few defaults ({number(champion['defaults'])}), that says little."
    return text


def _champion_contests(champion: "pd.Series[Any]", models: pd.DataFrame) -> list[Contest]:
    rate, auc = champion["default_rate"], champion["auc"]
    if not 0 < rate < 1:
        return []
    plain = models.loc[(models["model"] == "logit_1") & ~models["is_champion"], "auc"]
    rival = ("A plain logit", plain.iloc[0]) if len(plain) else ("Chance", 0.5)
    flat = -rate * math.log(rate) - (1 - rate) * math.log(1 - rate)
    return [
        Contest("Champion: AUC", auc, *rival, ".3f", is_higher_better=True),
        Contest(
            "Champion: log score",
            champion["log_score"],
            "The true default rate, for every firm",
            flat,
            ".4f",
        ),
    ]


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


def _of_stress_test(misses: "pd.Series[Any]") -> str:
    if not misses["years"]:
        return "The stress test was tested on firms' ratios, but not on their defaults."
    ours, naive = (number(misses[name], ".0%") for name in ("ours", "no_change"))
    # A lead of under a tenth of the error is too small to claim from a few years.
    gain = 1 - misses["ours"] / misses["no_change"] if misses["no_change"] else -1
    is_level = ours == naive or abs(gain) < 0.1
    verdict = "about as well as" if is_level else "better than" if gain > 0 else "worse than"
    return (
        f"The stress test foretold defaults {verdict} assuming no change. Started from "
        f"{span(misses['first_year'], misses['last_year'])}, it missed the next two years' default "
        f"rate by {ours} of that rate on average, against {naive}."
    )


def _stress_contests(marts: Marts, misses: "pd.Series[Any]") -> list[Contest]:
    errors = stress_backtest.mean_errors(marts)
    measure = "Stress test: error in the default rate, as a share of it"
    return [Contest(measure, misses["ours"], "No change", misses["no_change"], ".0%")] + [
        Contest(
            f"Stress test: error in {stress_backtest.MEASURES[row['measure']].lower()}, "
            + ("times" if row["measure"] == "interest_cover" else "points"),
            row["configured"],
            "No change",
            row["no_change"],
            ",.2f",
        )
        for row in errors[errors["measure"] != "default_rate"].to_dict("records")
    ]


def _scorecard(contests: list[Contest]) -> Table:
    return Table(
        "This run against each benchmark",
        ["Measure", "This run", "Benchmark", "The benchmark is", "Ahead"],
        [each.cells for each in contests if pd.notna(each.ours) and pd.notna(each.theirs)],
        [False, True, True, False, False],
        note=f"{AUC} Higher is better. A log score measures the error of the PDs, so for it and "
        "the other errors lower is better. A small lead may be chance.",
    )
