"""The model card that is written beside each saved model."""

import json

import pandas as pd

from firmstress.annual_pd.saving import SavedModel


def describe(saved: SavedModel, performance: pd.DataFrame) -> str:
    """Return a saved model's card as Markdown.

    `performance` holds this model's rows of the `model_performance` mart.
    """
    card, model = saved.card, saved.model
    level = (
        "Its level is the default rate of those years."
        if card.long_run_default_rate is None
        else f"Its level is shifted to a long-run default rate of {card.long_run_default_rate:.2%}."
    )
    lines = [
        f"# PD model `{card.name}`" + (" (champion)" if card.is_champion else ""),
        "",
        *(["**Fitted on synthetic data. Do not use it for real firms.**", ""] * card.is_synthetic),
        f"It gives the probability of `{card.definition}` in the year after a firm's accounts.",
        f"firmstress {card.package_version} fitted it on {card.firm_years:,} firm-years of fiscal "
        f"{card.first_year} to {card.last_year}, with {card.defaults:,} defaults. {level}",
        f"A firm is at risk from a PD of {model.threshold:.2%}.",
        "",
        "| Member | Weight on its log-odds | Hyperparameters |",
        "|---|---|---|",
        *(
            f"| `{each.name}` | {each.weight * model.calibration.slope:.3f} "
            f"| `{json.dumps(each.hyperparameters)}` |"
            for each in model.members
        ),
        "",
        "## Performance",
        "",
        "| Sample | Firm-years | Default rate | Mean PD | AUC | Log score |",
        "|---|---|---|---|---|---|",
        *(
            "| {sample} | {firm_years:,} | {default_rate:.2%} | {mean_pd:.2%} | {auc:.3f} "
            "| {log_score:.4f} |".format_map(row).replace("nan", "n/a")
            for row in performance.sort_values("sample").to_dict("records")
        ),
        "",
        "## Features",
        "",
        "A value outside its range counts as the nearer end.",
        "",
        "| Feature | From | Median | To | Missing in training | A missing value |",
        "|---|---|---|---|---|---|",
        *(
            f"| `{name}` | {each.knots[0]:.4g} | {each.median:.4g} | {each.knots[-1]:.4g} "
            f"| {card.missing_shares[name]:.1%} "
            f"| {'has its own effect' if each.flags_missing else 'takes the median'} |"
            for name, each in model.scalings.items()
        ),
        "",
        "## Limits",
        "",
        "- Size is in the training data's currency and unit. Give new statements in the same.",
        "- Another country or kind of firm has another default rate. Set `long_run_default_rate`.",
        "- The contributions in `pd_drivers` are associations, not causes.",
    ]
    return "\n".join(lines) + "\n"
