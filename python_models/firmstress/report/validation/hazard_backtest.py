"""The section that compares the hazard models' past forecasts of insolvency with what followed."""

import pandas as pd

from firmstress.report.blocks import GREY, PALETTE, Chart, Section, Table, line, values
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    FROM_ZERO,
    INK,
    RED,
    choice,
    dots,
    groups,
    history,
    lines,
    whiskers,
)
from firmstress.report.validation.names import AUC, CHRISTOFFERSEN, model_name, p_value
from firmstress.report.words import number

# In years: how far apart the models' intervals are drawn.
_SPACING = 0.14
_MOST_PORTFOLIOS = 1000


def sections(marts: Marts) -> list[Section]:
    rows = marts("""
        select *, log_score - max(log_score) filter (model = 'hazard_logit')
            over (partition by year) as log_score_gap
        from hazard_backtests order by model, year
    """)
    if rows.empty:
        return []
    lead = (
        "A hazard model gives each firm's chance of insolvency in the next year. Each year is "
        "forecast by models that were fitted up to two years before it. Frailty is a shock that "
        "all firms share in a year, and it widens the forecast's interval."
    )
    unit, divisor = marts.money.axis(rows[["debt_upper_90", "debt_in_distress"]].max().max())
    rates = rows[["model", "year", "default_rate", "mean_pd", "rate_lower_90", "rate_upper_90"]]
    debts = rows[
        ["model", "year", "debt_in_distress", "predicted_debt", "debt_lower_90", "debt_upper_90"]
    ]
    blocks: list[Chart | Table] = [
        _forecasts("Insolvencies, forecast and observed", rates, "% of firms", 100, "2(a)"),
        _forecasts(
            "Debt of insolvent firms, forecast and observed",
            debts,
            f"Debt, {unit}",
            1 / divisor,
            "2(b)",
        ),
        *_scores(rows),
        _portfolios(marts),
        _breaches(marts),
    ]
    return [Section("The backtest", lead, blocks)]


def _forecasts(title: str, rows: pd.DataFrame, unit: str, scale: float, figure: str) -> Chart:
    """Each model's interval beside what happened. `rows` has its columns in the order below."""
    rows = rows.set_axis(["model", "year", "seen", "mean", "lower", "upper"], axis="columns")
    seen = rows.drop_duplicates("year").sort_values("year")
    traces = [line("What happened", seen["year"], seen["seen"], INK, scale)]
    middle = (rows["model"].nunique() - 1) / 2
    for place, (model, own) in enumerate(groups(rows, "model")):
        years = own["year"] + _SPACING * (place - middle)
        traces.append(
            dots(model_name(model), years, own["mean"], PALETTE[place], scale)
            | {
                "error_y": whiskers(own["mean"], own["lower"], own["upper"], scale),
                "hoverinfo": "y+name",
            }
        )
    note = (
        f"Nine years in ten should fall inside a model's 90% interval. As Figure {figure} of "
        f"{CHRISTOFFERSEN}."
    )
    return history(title, traces, "Year", unit, note, fewest_years=1, height=330, **FROM_ZERO)


def _scores(rows: pd.DataFrame) -> list[Chart]:
    return [
        history(
            title,
            lines(rows, "model", "year", column, model_name, 1),
            "Year",
            unit,
            f"{meaning} As Figure {figure} of {CHRISTOFFERSEN}.",
            fewest_years=1,
            yaxis={"exponentformat": "none"},
        )
        for title, column, unit, meaning, figure in (
            ("AUC by year", "auc", "AUC, where 0.5 is chance", AUC, "1(a)"),
            (
                "Log score by year, against the logit",
                "log_score_gap",
                "Log score less the logit's",
                "A model below zero had smaller errors than the hazard logit.",
                "1(b)",
            ),
        )
    ]


def _portfolios(marts: Marts) -> Chart:
    rows = marts(f"""
        with lenders as (
            from portfolio_backtests
            qualify (lender_id = 'all') = bool_and(lender_id = 'all') over ()
        )
        select model, value_at_risk, default_rate, is_breached, lender_id || ', ' || year as name
        from lenders
        qualify row_number() over (partition by model order by firms desc, name)
            <= {_MOST_PORTFOLIOS}
        order by model, is_breached, name
    """)
    top = rows[["value_at_risk", "default_rate"]].max().max()
    limit = line("", [0, 100 * top], [0, top], GREY, dash="dot") | {
        "mode": "lines",
        "showlegend": False,
    }
    views = [
        Chart(
            model_name(model),
            [limit]
            + [
                dots(
                    "Breach" if is_breached else "No breach",
                    100 * part["value_at_risk"],
                    part["default_rate"],
                    RED if is_breached else BLUE,
                )
                | {"text": values(part["name"])}
                for is_breached, part in groups(own, "is_breached")
            ],
            "95% value at risk, % of the portfolio's firms",
            "Insolvencies, % of its firms",
            layout={"showlegend": True},
        )
        for model, own in groups(rows, "model")
    ]
    note = (
        "A dot is a portfolio in a year: a lender's borrowers, or all firms if no lender is known. "
        f"One in twenty should lie above the line. As Figure 3 of {CHRISTOFFERSEN}."
    )
    if len(rows) and rows["model"].value_counts().max() == _MOST_PORTFOLIOS:
        note += f" Only the {_MOST_PORTFOLIOS:,} largest are drawn."
    return choice("Each portfolio's value at risk, and what happened", "Model", views, note)


def _breaches(marts: Marts) -> Table:
    return Table.of(
        "Breaches of the 95% value at risk",
        marts("from var_backtests order by model"),
        {
            "model": ("Model", model_name),
            "portfolios": ("Portfolios", number),
            "breaches": ("Breaches", number),
            "monte_carlo_p_value": ("Kupiec's p-value", p_value),
        },
        width=6,
        note="The value at risk is the default rate that should be passed once in twenty times. A "
        "small p-value rejects the model. Frailty needs five years to start, so it may miss the "
        f"earliest. As Table 1 of {CHRISTOFFERSEN}.",
    )
