"""The section on what the hazard models learned: their coefficients, curves and surfaces."""

import pandas as pd

from firmstress.report.blocks import Chart, Section, Table, band, line, values
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import (
    BLUE,
    DIVERGING,
    choice,
    colour_bar,
    groups,
    intervals,
)
from firmstress.report.validation.names import CHRISTOFFERSEN, feature_name, model_name
from firmstress.report.words import number

_MOST_SLOPES = 15


def sections(marts: Marts) -> list[Section]:
    # `risk_set` has the paper's timing, so it is preferred to `annual_pds`.
    panel = marts("select max(panel) as panel from hazard_coefficients")["panel"].iloc[0]
    if pd.isna(panel):
        return []
    effects = marts(
        """from partial_effects where panel = ?
        order by feature != 'net_profit_to_size', feature, second_feature, value, second_value""",
        panel,
    )
    is_curve = effects["second_feature"].isna()
    outcome = "insolvency" if panel == "risk_set" else "default"
    lead = (
        f"These are fits of {outcome} on all years. The logit gives each covariate one slope, and "
        "the generalised additive model (GAM) lets it bend. Size is the larger of assets and "
        "liabilities."
    )
    blocks: list[Chart | Table] = [
        _slopes(marts, panel),
        _criteria(marts, panel),
        _curves(effects[is_curve]),
        _surfaces(effects[~is_curve]),
    ]
    return [Section("What the models learned", lead, blocks)]


def _slopes(marts: Marts, panel: str) -> Chart:
    rows = marts(
        f"""
        select feature, estimate, estimate - 1.96 * std_error as lower,
            estimate + 1.96 * std_error as upper
        from hazard_coefficients where panel = ? and is_selected and term = 'slope'
        qualify row_number() over (order by abs(estimate) desc, feature) <= {_MOST_SLOPES}
        order by estimate desc, feature
        """,
        panel,
    )
    return intervals(
        "The logit's largest coefficients",
        rows.assign(name=rows["feature"].map(feature_name)),
        "Change in the log-odds",
        "Covariate",
        "Each is the effect of one standard deviation, or of a yes against a no, with its 95% "
        f"interval. As Figure 7 of {CHRISTOFFERSEN}.",
    )


def _criteria(marts: Marts, panel: str) -> Table:
    rows = marts(
        """
        from (
            select panel, 'hazard_logit' as model, degrees_of_freedom, aic from hazard_coefficients
            union select panel, 'hazard_gam', degrees_of_freedom, aic from partial_effects
            union select panel, 'hazard_frailty', degrees_of_freedom, aic from frailty_estimates
        ) where panel = ? and aic is not null order by aic
        """,
        panel,
    )
    return Table.of(
        "The fits compared",
        rows,
        {
            "model": ("Model", model_name),
            "degrees_of_freedom": ("Degrees of freedom", lambda count: number(count, ".1f")),
            "aic": ("AIC", lambda aic: number(aic, ",.1f")),
        },
        width=6,
        note="The Akaike information criterion (AIC) weighs the fit against the model's size, and "
        f"lower is better. It is in sample. As Appendix B of {CHRISTOFFERSEN}.",
    )


def _curves(rows: pd.DataFrame) -> Chart:
    views = [
        Chart(
            feature_name(feature),
            [
                band(own["value"], own["lower_95"], own["upper_95"], BLUE, 1),
                line("", own["value"], own["effect"], BLUE, 1),
            ],
            _with_unit(feature),
            "Log-odds, against the median firm",
        )
        for feature, own in groups(rows, "feature")
    ]
    note = (
        "Risk is higher where the curve is. The band is its 95% interval. As Figure 8(a) of "
        f"{CHRISTOFFERSEN}."
    )
    return choice("The GAM's curves", "Covariate", views, note)


def _surfaces(rows: pd.DataFrame) -> Chart:
    views = [
        Chart(
            f"{feature_name(first)}, and {feature_name(second).lower()}",
            [
                {
                    "type": "contour",
                    "x": values(own["value"]),
                    "y": values(own["second_value"]),
                    "z": values(own["effect"]),
                    "line": {"width": 0.5},
                    "colorbar": colour_bar("Log-odds, against the median firm"),
                    "name": "",
                }
                | DIVERGING
            ],
            _with_unit(first),
            _with_unit(second),
        )
        for first, pairs in groups(rows, "feature")
        for second, own in groups(pairs, "second_feature")
    ]
    note = (
        f"Red is riskier than the median firm, and blue safer. As Figure 8(b) of {CHRISTOFFERSEN}."
    )
    return choice("The GAM's surfaces", "Covariates", views, note)


def _with_unit(feature: str) -> str:
    is_ratio = ("_to_" in feature and not feature.startswith("log_")) or feature.endswith("roe")
    return feature_name(feature) + ", as a ratio" * is_ratio
