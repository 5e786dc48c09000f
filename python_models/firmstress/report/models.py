"""The sections on how far the models can be trusted."""

import pandas as pd

from firmstress.annual_pd.reference import read_reference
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
from firmstress.report.marts import OBSERVED, Marts
from firmstress.report.words import decimal, label, number, percent, small_percent

_SAMPLES = {
    "out_of_time": "on later years than they were fitted to",
    "test": "on held-out rows",
    "cross_validation": "by cross-validation, since no later years have outcomes",
    "training_years": "on the years that they were fitted to",
}

_MEASURES = {
    "roa": "Return on assets",
    "default_rate": "Default rate over two years",
    "share_of_firms_with_low_cover": "Share of firms with cover below one",
}
_ERRORS = """
    with errors as (
        select *, abs(error) * if(indicator = 'interest_cover', 1, 100) as size
        from stress_backtests
        where not (indicator = 'operating_margin' and percentile = 10)
    )
    select
        replace(indicator, 'interval_coverage_of_', '') as indicator,
        avg(size) filter (forecast = 'configured' and indicator not like 'interval%') as configured,
        avg(size) filter (forecast = 'no_change') as no_change,
        avg(size) filter (forecast = 'printed') as printed,
        avg(observed) filter (indicator like 'interval%') as coverage
    from errors group by 1 order by 1
"""


def comparison(marts: Marts) -> Section:
    rows = marts("from model_performance order by log_score")
    sample = next((name for name in _SAMPLES if name in set(rows["sample"])), None)
    if sample is None or marts.has_reference_pds:
        return _of_reference(marts)
    rows = rows[rows["sample"] == sample]
    table = Table.of(
        "Model comparison",
        rows.assign(
            model=rows["model"] + rows["is_champion"].map({True: " (champion)", False: ""})
        ),
        {
            "model": ("Model", str),
            "auc": ("AUC", decimal),
            "log_score": ("Log score", "{:.4f}".format),
            "mean_pd": ("Mean PD", small_percent),
            "default_rate": ("Default rate", small_percent),
        },
        width=6,
        note="A higher AUC and a lower log score are better. The champion is chosen before "
        "the test sample is seen. " + " ".join(marts.reasons("pd_reference", status="partial")),
    )
    grades = marts(
        "from model_validation where is_champion and sample = ? and dimension = 'grade' and "
        "defaults > 1 order by mean_pd",
        sample,
    )
    ends = grades[["mean_pd", "default_rate"]].melt()["value"].agg(["min", "max"])
    traces = [
        line("Perfect calibration", 100 * ends, ends, GREY, dash="dot") | {"mode": "lines"},
        line(
            "Grades with two or more defaults",
            100 * grades["mean_pd"],
            grades["default_rate"],
            PALETTE[0],
        )
        | {"mode": "markers", "marker": {"size": 9}},
    ]
    axis = {"type": "log", "tickvals": [0.01, 0.1, 0.3, 1, 3, 10, 30, 100]}
    chart = Chart(
        "The champion's calibration",
        traces,
        "Mean PD, %",
        "Default rate, %",
        layout={"xaxis": axis, "yaxis": axis, "height": 380},
    )
    first = rows.iloc[0]
    lead = (
        f"Judged {_SAMPLES[sample]}: {number(first['firm_years'])} firm-years with "
        f"{number(first['defaults'])} defaults."
    )
    return Section("Default models", lead, [table, chart], ["pd_out_of_time"])


def _of_reference(marts: Marts) -> Section:
    """The section when no model of the user's own can be judged."""
    if not marts.has_reference_pds:
        return Section("Default models", "", [], ["pd_out_of_time", "pd_logit_1", "pd_reference"])
    own = marts("""
        select 'These firms, ' || first_year || ' to ' || last_year as name,
            firm_years, defaults, auc
        from model_performance where is_champion and auc is not null order by first_year
    """)
    public = pd.DataFrame(map(vars, read_reference().panels))
    table = Table.of(
        "How well the reference PD ranks firms",
        pd.concat([public, own]),
        {
            "name": ("Firms", str),
            "firm_years": ("Firm-years", number),
            "defaults": ("Defaults", number),
            "auc": ("AUC", decimal),
            "altman_auc": ("AUC of Altman's Z''", decimal),
        },
        note="Each country is ranked by a fit on the other alone. An AUC of 0.5 is chance, and 1 "
        "is perfect. One that rests on a few defaults can be off by 0.1 or more.",
    )
    lead = (
        "There are too few defaults to learn from, so the reference PD stands in. Its ranking is "
        "borrowed, and its level is an assumption."
    )
    return Section("Default models", lead, [table], ["pd_logit_1"])


def backtests(marts: Marts) -> Section:
    rates = marts("from stress_backtests where indicator = 'default_rate' order by origin")
    ours, ink = rates[rates["forecast"] == "configured"], marts.colour(OBSERVED)
    colours = {"configured": PALETTE[0], "printed": PALETTE[3], "no_change": GREY}
    traces = [line("What happened", ours["origin"], ours["observed"], ink, width=3)]
    for name, colour in colours.items():
        own = rates[rates["forecast"] == name]
        traces.append(line(label(name), own["origin"], own["predicted"], colour))
    misses = (
        (rates["error"].abs() / rates["observed"].where(rates["observed"] > 0))
        .groupby(rates["forecast"])
        .mean()
    )
    note = (
        f"Mean error: {number(misses.get('configured'), '.0%')} of the rate, against "
        f"{number(misses.get('no_change'), '.0%')} for no change."
    )
    defaults = Chart(
        "Stress test: defaults over two years",
        traces,
        "Starting year",
        "% of firms",
        layout=years_axis(rates["origin"]) | {"yaxis": {"rangemode": "tozero"}},
        note=note,
    )

    errors = marts("""
        select forecast, percentile || 'th' as percentile, avg(abs(error)) as error
            from stress_backtests
        where indicator = 'debt_to_assets' group by all order by percentile
    """)
    traces = [
        bars(label(name), own["percentile"], own["error"], colour)
        for name, colour in colours.items()
        if len(own := errors[errors["forecast"] == name])
    ]
    leverage = Chart(
        "Stress test: error in debt to assets",
        traces,
        "Percentile of firms",
        "Mean error, points of assets",
    )

    accuracy = Table.of(
        "Stress test: mean error of each forecast",
        marts(_ERRORS),
        {
            "indicator": ("Measure", lambda name: _MEASURES.get(name, label(name))),
            "configured": (label("configured"), lambda error: number(error, ".2f")),
            "no_change": (label("no_change"), lambda error: number(error, ".2f")),
            "printed": (label("printed"), lambda error: number(error, ".2f")),
            "coverage": ("Firms inside their 80% interval", percent),
        },
        note="In percentage points, and in times for interest cover. For a ratio it is the error "
        "in its percentiles, one and two years ahead. The margin's tenth percentile is left out, "
        "since firms with almost no sales decide it.",
    )

    years, traces = marts("from hazard_backtests order by year"), []
    for model, name, colour in (
        ("hazard_gam", "Without frailty", PALETTE[3]),
        ("hazard_frailty", "With frailty", PALETTE[0]),
    ):
        own = years[years["model"] == model]
        traces += [
            band(own["year"], own["rate_lower_90"], own["rate_upper_90"], colour),
            line(name, own["year"], own["mean_pd"], colour),
        ]
    seen = years.drop_duplicates("year")
    traces.append(line("What happened", seen["year"], seen["default_rate"], ink, width=3))
    intervals = Chart(
        "Hazard models: insolvencies and 90% intervals",
        traces,
        "Year",
        "% of firms",
        layout=years_axis(years["year"]),
    )
    coverage = Table.of(
        "Breaches of the 95% value at risk",
        marts("from var_backtests"),
        {
            "model": ("Model", str),
            "portfolios": ("Portfolios", number),
            "breaches": ("Breaches", number),
            "monte_carlo_p_value": ("Kupiec's p-value", decimal),
        },
        width=6,
        note="One breach in twenty is expected. A small p-value rejects the model. Frailty "
        "needs five years to start, so it may miss the earliest.",
    )
    lead = "Each forecast is refitted on what was known at the time."
    return Section(
        "Backtests",
        lead,
        [defaults, leverage, accuracy, intervals, coverage],
        ["stress_backtest", "hazard_backtest"],
    )
