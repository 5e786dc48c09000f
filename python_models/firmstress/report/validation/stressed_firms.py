"""The section that shows whether the simulation's firms respond to a scenario as they should."""

import pandas as pd

from firmstress.report.blocks import Chart, Section, Trace, bars, line, values, years_axis
from firmstress.report.cautions import reminder
from firmstress.report.marts import OBSERVED, TOTAL, Marts
from firmstress.report.validation.charts import BLUE, RED, choice, groups, history
from firmstress.report.validation.names import CHAN_LAU, CUESTA_MORA
from firmstress.report.words import label

_HISTORY_YEARS = 15
# Each ratio's name, unit and scale.
_RATIOS = {
    "debt_to_assets": ("Debt to assets", "% of assets", 100),
    "interest_cover": ("Interest cover", "times", 1),
    "sales_growth": ("Sales growth", "% a year", 100),
    "roa": ("Return on assets", "% of assets", 100),
}
_BOX = {"lowerfence": "p10", "q1": "p25", "median": "p50", "q3": "p75", "upperfence": "p90"}


def sections(marts: Marts) -> list[Section]:
    if not marts.scenarios:
        return []
    lead = (
        "A worse economy should weaken the median firm, and the firms at risk should be the weak "
        "ones."
    )
    return [
        Section(
            "Firms under the scenarios",
            f"{lead} {reminder(marts)}".strip(),
            [_medians(marts), _at_risk(marts), _lost_gdp(marts)],
        )
    ]


def _medians(marts: Marts) -> Chart:
    rows = marts(
        f"""
        select indicator, scenario, year, p50 from stress_percentiles
        where {TOTAL} and is_headline and year > ? and list_contains(?, scenario)
        order by year, scenario != 'observed', scenario
        """,
        marts.start_year - _HISTORY_YEARS,
        [OBSERVED, *marts.charted],
    )
    views = []
    for indicator, (name, unit, scale) in _RATIOS.items():
        traces = [
            line(label(scenario), own["year"], own["p50"], marts.colour(scenario), scale)
            for scenario, own in groups(rows[rows["indicator"] == indicator], "scenario")
        ]
        views.append(history(name, traces, "Fiscal year", f"{name}, {unit}"))
    note = f"Each line is the median of the firms that remain. As Figure 4 of {CUESTA_MORA}."
    return choice("The median firm's ratios", "Ratio", views, note)


def _at_risk(marts: Marts) -> Chart:
    scenario = marts.scenarios[-1]
    rows = marts(
        """from at_risk_distributions where scenario = ? and p50 is not null
        qualify bool_or(is_at_risk) over () order by horizon""",
        scenario,
    )
    rows["year"] = rows["horizon"] + marts.start_year
    years = {"tickformat": "d", "dtick": 1, "autorange": "reversed", "showgrid": False}
    layout = {"boxmode": "group", "showlegend": True, "yaxis": years}
    views = [
        Chart(
            name,
            _boxes(rows[rows["indicator"] == indicator], scale),
            f"{name}, {unit}",
            "Fiscal year",
            layout=layout,
        )
        for indicator, (name, unit, scale) in _RATIOS.items()
    ]
    note = (
        f"Scenario: {label(scenario)}. A box holds the middle half of firms, and its lines reach "
        f"the 10th and 90th percentiles. As Figure 7 of {CUESTA_MORA}."
    )
    return choice("Ratios of the firms at risk, and of the rest", "Ratio", views, note)


def _boxes(rows: pd.DataFrame, scale: float) -> list[Trace]:
    return [
        {
            "type": "box",
            "name": "At risk" if is_at_risk else "The rest",
            "orientation": "h",
            "y": values(own["year"]),
            "marker": {"color": RED if is_at_risk else BLUE},
            **{part: values(own[column], scale) for part, column in _BOX.items()},
        }
        for is_at_risk, own in rows.groupby("is_at_risk")
    ]


def _lost_gdp(marts: Marts) -> Chart:
    rows = marts(
        """
        with levels as (
            select scenario, year,
                product(1 + value / 100) over (partition by scenario order by year) as level
            from scenario_values where variable = 'gdp_growth' and sector = 'all' and horizon > 0
        )
        select levels.scenario, year, levels.level / baseline.level - 1 as gap
        from levels join levels as baseline using (year)
        where baseline.scenario = ? and levels.scenario != baseline.scenario
            and list_contains(?::varchar[], levels.scenario)
        order by year, levels.scenario
        """,
        marts.baseline,
        marts.charted,
    )
    return Chart(
        "The GDP that each scenario costs",
        [
            bars(label(scenario), own["year"], own["gap"], marts.colour(scenario))
            for scenario, own in groups(rows, "scenario")
        ],
        "Year",
        "Real GDP against the baseline, %",
        layout=years_axis(rows["year"]) | {"showlegend": True, "bargap": 0.45},
        note=f"Each bar is the gap in the level of GDP by that year. As Figure 7 of {CHAN_LAU}.",
    )
