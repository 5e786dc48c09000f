"""The section on frailty, the shock that all firms share, and on next year's default rate."""

import pandas as pd

from firmstress.report.blocks import Chart, Section, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    dots,
    groups,
    history,
    named_axis,
    whiskers,
)
from firmstress.report.validation.names import CHRISTOFFERSEN, p_value
from firmstress.report.words import label, number, percent

_MOST_POINTS = 150
_YEARS = {
    "good_year": ("A good year", GREEN),
    "middle_year": ("A middle year", BLUE),
    "bad_year": ("A bad year", RED),
    "random": ("The year is unknown", INK),
}


def sections(marts: Marts) -> list[Section]:
    # The panel of the annual PDs is the one that next year's default rate rests on.
    effects = marts("from frailty_estimates qualify panel = min(panel) over () order by year")
    if effects.empty:
        return []
    fit = effects.iloc[0]
    sigma, lower, upper = (
        number(fit[name], ".2f") for name in ("sigma", "sigma_lower", "sigma_upper")
    )
    lead = (
        f"The shock that all firms share in a year has a standard deviation of {sigma} on the "
        f"log-odds of default, with a 95% interval of {lower} to {upper}. The p-value of the test "
        f"that there is no such shock is {p_value(fit['p_value'])}."
    )
    return [Section("Frailty", lead, [_densities(marts), _by_size(marts), _effects(effects)])]


def _densities(marts: Marts) -> Chart:
    rows = marts(f"""
        select *, 100 * default_rate as rate, probability * firms / 100 as density
        from default_rate_distributions where is_total and frailty != 'ignored'
        qualify defaults % ceil(count(*) over (partition by frailty) / {_MOST_POINTS})::int = 0
            and probability > max(probability) over (partition by frailty) / 1000
        order by defaults
    """)
    curves = dict(groups(rows, "frailty"))
    traces = [
        line(name, own["rate"], own["density"], colour, 1, width=3 if kind == "random" else 1.4)
        for kind, (name, colour) in _YEARS.items()
        if (own := curves.get(kind)) is not None
    ]
    note = f"The wide curve is the forecast. As Figure 4 of {CHRISTOFFERSEN}."
    if "random" in curves:
        forecast = curves["random"].iloc[0]
        note = (
            f"The thick curve is the forecast for {forecast['year']}, with a 90% interval of "
            f"{percent(forecast['rate_lower_90'])} to {percent(forecast['rate_upper_90'])}. "
            f"Default here means {label(forecast['definition']).lower()}. As Figure 4 of "
            f"{CHRISTOFFERSEN}."
        )
    return Chart(
        "Next year's default rate",
        traces,
        "Default rate, % of firms",
        "Density, per point of the rate",
        layout={"height": 330},
        note=note,
    )


def _by_size(marts: Marts) -> Chart:
    rows = marts("""
        select distinct frailty, firms, mean_pd, rate_lower_90, rate_upper_90
        from default_rate_distributions where frailty in ('random', 'ignored')
        order by frailty desc, firms
    """)
    sizes = sorted(set(rows["firms"]))
    traces = []
    for frailty, own in groups(rows, "frailty"):
        name, colour, shift = (
            ("With frailty", BLUE, -0.08)
            if frailty == "random"
            else ("Without frailty", ORANGE, 0.08)
        )
        traces.append(
            dots(name, own["firms"].map(sizes.index) + shift, own["mean_pd"], colour)
            | {
                "error_y": whiskers(own["mean_pd"], own["rate_lower_90"], own["rate_upper_90"]),
                "hoverinfo": "y+name",
            }
        )
    return Chart(
        "Next year's interval, by size of portfolio",
        traces,
        "Firms in the portfolio",
        "Default rate, % of firms",
        layout={
            "height": 330,
            "xaxis": named_axis(map(number, sizes)) | {"range": [-0.5, len(sizes) - 0.5]},
        },
        note="Lines are 90% intervals. A larger portfolio narrows them, but cannot spread the risk "
        f"of the shared shock. As Figure 5(a) of {CHRISTOFFERSEN}.",
    )


def _effects(rows: pd.DataFrame) -> Chart:
    # The panel of the annual PDs is dated by the accounts, a year before the outcome.
    years = rows["year"] + (rows["panel"] == "annual_pds")
    effect, margin = rows["effect"], 1.96 * rows["effect_std_error"]
    trace = dots("", years, effect, BLUE, 1) | {
        "error_y": whiskers(effect, effect - margin, effect + margin, 1)
    }
    note = (
        "Above zero, more firms defaulted than their accounts foretold. Lines are 95% intervals. "
        f"The model is that of section 6 of {CHRISTOFFERSEN}."
    )
    return history(
        "Each year's shared shock",
        [trace],
        "Year of the outcome",
        "Change in the log-odds of default",
        note,
    )
