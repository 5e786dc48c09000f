"""The sections on the annual PD models: how they rank firms, and whether their level is right."""

from dataclasses import replace
from typing import Any

import pandas as pd

from firmstress.annual_pd.reference import read_reference
from firmstress.report.blocks import GREY, Chart, Section, Table, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    FROM_ZERO,
    INK,
    MOST_SECTORS,
    dots,
    grid,
    history,
    intervals,
    lines,
    pivot,
)
from firmstress.report.validation.names import AUC, CUESTA_MORA, model_name, sector_name, span
from firmstress.report.words import decimal, label, number, small_percent

# From the sternest test to the mildest.
_SAMPLES = {
    "out_of_time": "on later years than it was fitted to",
    "test": "on held-out rows of the years that it was fitted to",
    "cross_validation": "by cross-validation, since no later years have outcomes",
    "training_years": "on years that it may have been fitted to",
}
_DEFINITIONS = {
    "past_due_30": "Arrears of 30 days",
    "past_due_90": "Arrears of 90 days",
    "non_performing": "Non-performing",
}


def performance(marts: Marts) -> pd.DataFrame:
    """Each model's record on the sternest sample that the champion has, from the best."""
    return marts(
        """
        from model_performance where sample = (
            select arg_min(sample, list_position(?, sample))
            from model_performance where is_champion
        )
        order by log_score, model
        """,
        list(_SAMPLES),
    )


def judged(record: "pd.Series[Any]") -> str:
    """Says on what a row of `performance` was measured."""
    if record["model"] == "reference":
        return "on these firms' known outcomes"
    return _SAMPLES[record["sample"]]


def sections(marts: Marts) -> list[Section]:
    rows = performance(marts)
    if rows.empty:
        return []
    champion = rows[rows["is_champion"]].iloc[0]
    sample = champion["sample"]
    lead = (
        "The champion is the model whose probability of default (PD) the results use. It is judged "
        f"{judged(champion)}: {number(champion['firm_years'])} firm-years of fiscal "
        f"{span(champion['first_year'], champion['last_year'])}, with "
        f"{number(champion['defaults'])} defaults."
    )
    if marts.has_reference_pds:
        lead = (
            "The reference PD stands in for a model of these firms' own defaults. Its ranking is "
            "borrowed, and its level is an assumption."
        )
    blocks: list[Chart | Table] = [
        _comparison(marts, rows),
        _calibration(marts, sample),
        by_year(marts, sample),
        _default_rates(marts),
        _by_sector(marts, sample),
        _migrations(marts),
    ]
    return [Section("The PD models", lead, blocks)]


def by_year(marts: Marts, sample: str) -> Chart:
    """The champion's mean PD and the default rate, in `sample` and in the training years."""
    rows = marts(
        """
        select segment::int + 1 as year, sample, mean_pd, default_rate from model_validation
        where is_champion and dimension = 'year' and sample in (?, 'cross_validation')
        qualify row_number() over (partition by segment order by sample != ?) = 1 order by year
        """,
        sample,
        sample,
    )
    is_judged = rows["sample"] == sample
    tested, training = rows[is_judged], rows[~is_judged]
    traces = [
        line("What happened", rows["year"], rows["default_rate"], INK, width=3),
        line("Mean PD, training years", training["year"], training["mean_pd"], BLUE, dash="dot"),
        line("Mean PD", tested["year"], tested["mean_pd"], BLUE),
    ]
    note = "The closer the lines, the better the level of the PDs."
    note += " Only the solid blue line is a test." * (not training.empty)
    title = "The champion's mean PD and the default rate"
    return history(title, traces, "Year of the outcome", "% of firms", note, **FROM_ZERO)


def reference_record(marts: Marts) -> Table:
    """How the reference PD ranks the firms of public panels, and these where outcomes are known."""
    own = marts("""
        select 'These firms, ' || first_year || ' to ' || last_year as name,
            firm_years, defaults, auc
        from model_performance where is_champion and auc is not null order by first_year
    """)
    public = pd.DataFrame(map(vars, read_reference().panels))
    return Table.of(
        "How well the reference PD ranks firms",
        pd.concat([public, own]),
        {
            "name": ("Firms", str),
            "firm_years": ("Firm-years", number),
            "defaults": ("Defaults", number),
            "auc": ("AUC", decimal),
            "altman_auc": ("AUC of Altman's Z''", decimal),
        },
        note=f"Each country is ranked by a fit on the other alone. {AUC} Chance gives 0.5. An AUC "
        "that rests on a few defaults can be off by 0.1 or more.",
    )


def _comparison(marts: Marts, rows: pd.DataFrame) -> Table:
    marks = rows["is_champion"].map({True: " (champion)", False: ""})
    return Table.of(
        "Model comparison",
        rows.assign(model=rows["model"].map(model_name) + marks),
        {
            "model": ("Model", str),
            "auc": ("AUC", decimal),
            "log_score": ("Log score", "{:.4f}".format),
            "mean_pd": ("Mean PD", small_percent),
            "default_rate": ("Default rate", small_percent),
        },
        width=6,
        note=f"{AUC} The log score measures the error of the PDs, so lower is better. The champion "
        "is chosen before the test sample is seen. "
        + " ".join(marts.reasons("pd_reference", status="partial")),
    )


def _calibration(marts: Marts, sample: str) -> Chart:
    grades = marts(
        """from model_validation where is_champion and sample = ? and dimension = 'grade'
        and defaults > 1 order by mean_pd""",
        sample,
    )
    ends = grades[["mean_pd", "default_rate"]].melt()["value"].agg(["min", "max"])
    traces = [
        line("Perfect calibration", 100 * ends, ends, GREY, dash="dot") | {"mode": "lines"},
        dots(
            "Grades with two or more defaults",
            100 * grades["mean_pd"],
            grades["default_rate"],
            BLUE,
        ),
    ]
    axis = {"type": "log", "tickvals": [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100]}
    return Chart(
        "The champion's calibration",
        traces,
        "Mean PD, %",
        "Default rate, %",
        layout={"xaxis": axis, "yaxis": axis, "height": 380},
        note="A grade is a band of PDs. One above the line defaulted more often than its PDs said.",
    )


def _default_rates(marts: Marts) -> Chart:
    rows = marts("""
        select definition, year, avg(is_default::int) as share from default_labels
        where is_default is not null group by all order by all
    """)
    return history(
        "Firms in default, by year",
        lines(rows, "definition", "year", "share", lambda key: _DEFINITIONS.get(key, label(key))),
        "Year",
        "% of firms with a known outcome",
        f"Each line is one definition of default. As Figure 3 of {CUESTA_MORA}.",
        showlegend=True,
        **FROM_ZERO,
    )


def _by_sector(marts: Marts, sample: str) -> Chart:
    rows = marts(
        f"""
        select segment, auc as estimate, auc_lower as lower, auc_upper as upper
        from model_validation
        where is_champion and sample = ? and dimension = 'sector' and auc_lower is not null
        qualify row_number() over (order by defaults desc, segment) <= {MOST_SECTORS}
            and count(*) over () > 1
        order by auc desc, segment
        """,
        sample,
    )
    chart = intervals(
        "The champion's AUC by sector",
        rows.assign(name=rows["segment"].map(sector_name)),
        "AUC, where 0.5 is chance",
        "Sector",
        "Lines are 95% intervals."
        + f" These are the {MOST_SECTORS} sectors with most defaults."
        * (len(rows) == MOST_SECTORS),
    )
    return replace(chart, layout={**chart.layout, "xaxis": {}})


def _migrations(marts: Marts) -> Chart:
    rows = marts("""
        select from_grade, to_grade, from_rank, to_rank, 100 * share as share
        from rating_migrations where fiscal_year is null order by to_rank
    """)
    # The mart has no row for a move that no firm made.
    table = pivot(rows, "from_grade", "to_grade", "share").fillna(0)
    return grid(
        "Moves between grades in a year",
        table.loc[rows.sort_values("from_rank")["from_grade"].unique()].rename(columns=label),
        "Grade a year later",
        "Starting grade",
        "% of the starting grade",
        "Each row adds up to 100%, over all years. A firm that exits has no PD a year later.",
        texttemplate="%{z:.0f}",
    )
