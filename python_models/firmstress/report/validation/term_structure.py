"""The sections on the forward-intensity models, which predict insolvency at each horizon."""

from itertools import cycle

import pandas as pd

from firmstress.report.blocks import (
    GREY,
    PALETTE,
    Chart,
    Section,
    Table,
    band,
    bars,
    line,
    years_axis,
)
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    FROM_ZERO,
    RED,
    choice,
    groups,
    has_rows,
)
from firmstress.report.validation.names import AUC, CHAN_LAU
from firmstress.report.words import decimal, label, number, small_percent

_HISTORY_YEARS = 15
_BASES = {"accounts": "All firms", "market": "Listed firms"}
_IN_YEARS = {"xaxis": {"dtick": 12}}


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "intensity_coefficients"):
        return []
    lead = (
        "A term structure is a firm's chance of insolvency by each month ahead. It allows for "
        "firms that leave for other reasons. All firms are modelled on their accounts, and those "
        "with share prices also on these."
    )
    stressed = (
        "This is a second way to stress PDs. It counts only insolvency, and follows the median "
        "firm, so its level is not that of the briefing's mean PD."
    )
    paths = _paths(marts)
    return [
        Section("The term structure", lead, [_performance(marts), *_curves(marts)]),
        Section(
            "Under the scenarios",
            stressed,
            [_medians(marts, paths), _changes(marts, paths), _attribution(marts)],
        ),
    ]


def _performance(marts: Marts) -> Table:
    rows = marts("""
        from term_structure_performance where horizon_months in (12, 36, 60)
        qualify sample = max(sample) over (partition by basis) order by basis, horizon_months
    """)
    return Table.of(
        "Cumulative PDs against what happened",
        rows,
        {
            "basis": ("Firms", lambda basis: _BASES[basis]),
            "sample": ("Judged", lambda sample: sample.replace("_", " ").capitalize()),
            "horizon_months": ("Months ahead", number),
            "mean_pd": ("Mean PD", small_percent),
            "default_rate": ("Became insolvent", small_percent),
            "auc": ("AUC", decimal),
        },
        note=f"{AUC} A model that is judged in sample has seen the outcomes, which flatters it.",
    )


def _curves(marts: Marts) -> list[Chart]:
    # Every sixth month, since a quantile of each month is slow for many firms.
    rows = marts("""
        select horizon_months as months,
            quantile_cont(cumulative_pd, [0.25, 0.5, 0.75]) as quartiles,
            avg(cumulative_pd) as mean,
            avg(cumulative_other_exit) as other_exit, avg(survival) as survival
        from pd_term_structure
        where cumulative_pd is not null and (horizon_months = 1 or horizon_months % 6 = 0)
        group by all having not bool_or(is_extrapolated) order by months
    """)
    months = rows["months"]
    lower, median, upper = ([each[at] for each in rows["quartiles"]] for at in range(3))
    spread = [
        band(months, lower, upper, BLUE),
        line("Median firm, and middle half", months, median, BLUE),
        line("Mean", months, rows["mean"], BLUE, dash="dot"),
    ]
    fates = [
        line(name, months, rows[column], colour) | {"stackgroup": "fates", "mode": "lines"}
        for name, column, colour in (
            ("Insolvent", "mean", RED),
            ("Left otherwise", "other_exit", GREY),
            ("Still there", "survival", BLUE),
        )
    ]
    return [
        Chart(
            "Cumulative probability of insolvency",
            spread,
            "Months ahead",
            "Probability, %",
            layout=_IN_YEARS,
            note="These are today's firms, under no scenario. The weakest pull the mean above the "
            "median.",
        ),
        Chart(
            "What becomes of today's firms",
            fates,
            "Months ahead",
            "% of firms",
            layout=_IN_YEARS,
            note="The three outcomes add up to 100%. They are the branches of Figure 12 of "
            f"{CHAN_LAU}.",
        ),
    ]


def _paths(marts: Marts) -> pd.DataFrame:
    """The median PD by basis, scenario and month, and its change from the starting year's mean."""
    return marts(
        """
        with past as (
            select basis, month, median(pd) as median_pd from risk_factors
            where pd is not null and year(month) between $1 - $3 and $1 group by all
        ), recent as (
            select basis, avg(median_pd) as recent_pd from past where year(month) = $1 group by all
        ), projected as (
            select replace(pd_source, 'intensity_', '') as basis, * from projected_pds
            where sector = 'all' and country = 'all' and list_contains($2::varchar[], scenario)
        )
        select basis, 'observed' as scenario, month::varchar as month, median_pd from past
        union all by name
        select basis, scenario, horizon_months, median_pd, median_pd_p5, median_pd_p95,
            last_day(make_date($1::int, 12, 1) + to_months(horizon_months))::varchar as month,
            median_pd - recent_pd as change
        from projected left join recent using (basis)
        order by basis, month, scenario != 'observed', scenario
        """,
        marts.start_year,
        marts.charted,
        _HISTORY_YEARS,
    )


def _medians(marts: Marts, paths: pd.DataFrame) -> Chart:
    views = []
    for basis, own in groups(paths, "basis"):
        traces = []
        for scenario, path in groups(own, "scenario"):
            colour = marts.colour(scenario)
            traces += [
                band(path["month"], path["median_pd_p5"], path["median_pd_p95"], colour),
                line(label(scenario), path["month"], path["median_pd"], colour) | {"mode": "lines"},
            ]
        views.append(Chart(_BASES[basis], traces, "Year", "Median PD, % a year", layout=FROM_ZERO))
    note = (
        "Bands hold 90% of simulations. The past is fitted on all years, so it is no backtest. As "
        f"Figure 9 of {CHAN_LAU}."
    )
    return choice("The median PD, past and projected", "Firms", views, note)


def _changes(marts: Marts, paths: pd.DataFrame) -> Chart:
    views = [
        Chart(
            _BASES[basis],
            [
                line(
                    label(scenario),
                    path["horizon_months"],
                    path["change"],
                    marts.colour(scenario),
                    10_000,
                )
                for scenario, path in groups(own, "scenario")
            ],
            "Months into the scenario",
            "Change in the median PD, basis points",
            layout=_IN_YEARS | {"showlegend": True},
        )
        for basis, own in groups(paths[paths["change"].notna()], "basis")
    ]
    note = (
        f"The change is from the mean of {marts.start_year}, and 100 basis points are one "
        f"percentage point. As Figure 11 of {CHAN_LAU}."
    )
    return choice("The change in the median PD", "Firms", views, note)


def _attribution(marts: Marts) -> Chart:
    rows = marts(
        """
        select replace(pd_source, 'intensity_', '') as basis, scenario, component,
            $1 + horizon as year, contribution
        from pd_attribution
        where pd_source like 'intensity%' and sector = 'all' and country = 'all'
            and component != 'benchmark' and list_contains($2::varchar[], scenario)
        order by list_position($2::varchar[], scenario) desc, basis, component, horizon
        """,
        marts.start_year,
        marts.charted,
    )
    variables = sorted(set(rows["component"]) - {"cross_effect"})
    colours = dict(zip(variables, cycle(PALETTE), strict=False)) | {"cross_effect": GREY}
    views = [
        Chart(
            f"{label(scenario)}: {_BASES[basis].lower()}",
            [
                bars(label(name), part["year"], part["contribution"], colours[name], 10_000)
                for name, part in groups(own, "component")
            ],
            "Fiscal year",
            "Median PD, basis points",
            layout={"barmode": "relative", "bargap": 0.45, "showlegend": True}
            | years_axis(own["year"]),
        )
        for scenario, both in groups(rows, "scenario")
        for basis, own in groups(both, "basis")
    ]
    note = (
        "Each variable is moved alone, against a benchmark in which all stay at their start. The "
        f"cross-effect is what they add together. As Figure 10 of {CHAN_LAU}."
    )
    return choice("Each variable's part in the change of PD", "Scenario", views, note)
