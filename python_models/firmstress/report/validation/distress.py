"""The section on past distress, and on the thresholds that were learned from it."""

import pandas as pd

from firmstress.report.blocks import GREY, Chart, Section, Table, bars, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    FROM_ZERO,
    GREEN,
    INK,
    ORANGE,
    RED,
    choice,
    grid,
    groups,
    has_rows,
    history,
    largest_sectors,
    named_axis,
    pivot,
)
from firmstress.report.validation.indicators import FORMULAS, NAME, WORST_CASE, threshold_text
from firmstress.report.validation.names import MENESES, sector_name
from firmstress.report.words import decimal, label, number, percent

_CRITERIA = {
    "past_due": "Over 30 days past due",
    "with_weak_rating": "Weakly rated",
    "with_capital_loss": "Lost half of capital",
    "insolvent": "Insolvent",
}
_SCORES = {
    "auc": "AUC",
    "type1_error": "Distress missed",
    "type2_error": "False alarms",
    "relative_usefulness": "Relative usefulness",
}


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "sector_thresholds"):
        lead = "Distress is what early warning is meant to foresee."
        return [Section("Distress", lead, [_shares(marts)])]
    lead = (
        "Distress is what the signals are meant to foresee. Each year's thresholds are fitted to "
        "that year's distress, so the errors here are in sample."
    )
    blocks: list[Chart | Table] = [
        _shares(marts),
        _event_study(marts),
        _summary(marts),
        _distributions(marts),
        _by_sector(marts),
    ]
    return [Section("Distress and the thresholds", lead, blocks)]


def _shares(marts: Marts) -> Chart:
    rows = marts("from distress_summary where firms > 0 order by year")
    colours = (BLUE, GREEN, ORANGE, RED)
    traces = [line("In distress", rows["year"], rows["share_distressed"], INK, width=3)] + [
        line(name, rows["year"], rows[criterion] / rows["firms"], colour, width=1.2)
        for (criterion, name), colour in zip(_CRITERIA.items(), colours, strict=True)
    ]
    note = (
        "A firm is in distress when it meets any criterion of the setting distress_criteria. "
        f"As Figure 1 and Table 5 of {MENESES}."
    )
    return history("Firms in distress", traces, "Year", "% of firms", note, height=330, **FROM_ZERO)


def _event_study(marts: Marts) -> Chart:
    # The expression `columns` blanks each statistic that is a worst case, and keeps its name.
    rows = marts(f"""
        select {NAME}, years_from_distress as years,
            if(abs(columns('mean_value|median_value|never_.*')) < {WORST_CASE},
                columns('mean_value|median_value|never_.*'), null) as "\\0"
        from distress_event_study {FORMULAS} order by name, years
    """)
    views = [
        Chart(
            f"{label(name)}, {statistic}",
            [
                line(
                    "Firms that fell into distress", own["years"], own[f"{statistic}_value"], RED, 1
                ),
                line(
                    "Firms that never did",
                    own["years"],
                    own[f"never_distressed_{statistic}"],
                    GREY,
                    1,
                ),
            ],
            "Years from the first year in distress",
            f"{label(name)}, as a ratio",
            layout={"xaxis": {"dtick": 1}},
        )
        for name, own in groups(rows, "name")
        for statistic in ("median", "mean")
    ]
    note = (
        "A good indicator parts from the other firms' before year 0. A median is blank where most "
        f"firms have no meaningful ratio. As Figure 2 and the annex of {MENESES}."
    )
    return choice("Indicators around distress", "Indicator", views, note)


def _summary(marts: Marts) -> Table:
    rows = marts(f"""
        select *, {NAME} from threshold_summary {FORMULAS}
        where sector = 'all' order by auc desc, name
    """)
    is_squared = marts.settings["warning_loss"] == "squared"
    return Table.of(
        "The thresholds for all sectors, in sample",
        rows,
        {
            "name": ("Indicator", label),
            "threshold": ("Threshold", threshold_text),
            **{score: (name, percent) for score, name in _SCORES.items()},
            "auc": ("AUC", decimal),
            "years": ("Years", number),
        },
        note="Each figure is the median over the years. Relative usefulness is the share of the "
        "loss from both errors that the threshold saves, against signalling for all firms or none. "
        + "The loss is squared, so even tossing a coin can save 50%. " * is_squared
        + f"As Table 8 of {MENESES}.",
    )


def _distributions(marts: Marts) -> Chart:
    rows = marts(f"""
        select *, {NAME} from threshold_distributions {FORMULAS} where sector = 'all'
        qualify year = max(year) over (partition by indicator)
        order by indicator != 'debt_ratio', name, bin
    """)
    views = [_distribution(name, own) for name, own in groups(rows, "name")]
    note = (
        "Firms to the right of the dotted line signal. Groups on one side of it hold equally many "
        f"firms. As Figure 3 of {MENESES}."
    )
    return choice("Distressed and other firms around the threshold", "Indicator", views, note, 12)


def _distribution(name: str, rows: pd.DataFrame) -> Chart:
    places, cut = range(len(rows)), int((rows["bin"] < 0).sum()) - 0.5
    starts = [
        threshold_text(value).replace("any value", "worst case") for value in rows["lowest_value"]
    ]
    mark = {"type": "line", "x0": cut, "x1": cut, "y0": 0, "y1": 1, "yref": "paper"}
    return Chart(
        f"{label(name)}, distress of {rows['year'].iloc[0]}",
        [
            bars("In distress", places, rows["share_of_distressed"], RED),
            bars("Other firms", places, rows["share_of_not_distressed"], BLUE),
        ],
        f"{label(name)}, the lowest ratio in each group",
        "% of each kind of firm",
        layout={
            "xaxis": named_axis(starts),
            "shapes": [mark | {"line": {"dash": "dot", "width": 1.5}}],
        },
    )


def _by_sector(marts: Marts) -> Chart:
    rows = marts(f"""
        select *, {NAME} from threshold_summary
        join {largest_sectors("sector_thresholds")} using (sector) {FORMULAS}
        where borrowed_years < years qualify max(place) over () > 1 order by place, name
    """)
    names = dict(zip(rows["indicator"], rows["name"].map(label), strict=True))
    views = [
        grid(
            name,
            100
            * pivot(rows, "sector", "indicator", score).rename(index=sector_name, columns=names),
            "Indicator",
            "Sector",
            f"{name}, %",
            texttemplate="%{z:.0f}",
        )
        for score, name in _SCORES.items()
    ]
    note = (
        "Each cell is the median over the years. A sector with too little distress for a "
        f"threshold of its own is left out. As Tables 9 to 14 of {MENESES}."
    )
    return choice("The thresholds by sector, in sample", "Measure", views, note, 12)
