"""The model card that is written beside each saved model."""

import json
from collections.abc import Sequence

import pandas as pd

from firmstress.annual_pd.reference import REFERENCE, read_reference
from firmstress.annual_pd.saving import SavedModel


def describe(saved: SavedModel, performance: pd.DataFrame, cautions: Sequence[str]) -> str:
    """Return a saved model's card as Markdown.

    `performance` holds this model's rows of the `model_performance` mart.
    """
    card = saved.card
    title = f"# PD model `{card.name}`" + (" (champion)" if card.is_champion else "")
    if card.name == REFERENCE:
        lines = _of_reference(saved, performance, cautions)
    else:
        lines = _of_fitted(saved, performance)
    return "\n".join([title, "", *lines]) + "\n"


def _of_fitted(saved: SavedModel, performance: pd.DataFrame) -> list[str]:
    card, model = saved.card, saved.model
    level = (
        "Its level is the default rate of those years."
        if card.long_run_default_rate is None
        else f"Its level is shifted to a long-run default rate of {card.long_run_default_rate:.2%}."
    )
    return [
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
        *_performance(performance),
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


def _of_reference(
    saved: SavedModel, performance: pd.DataFrame, cautions: Sequence[str]
) -> list[str]:
    return [
        *(f"**{each}**\n" for each in cautions),
        "It gives the probability of bankruptcy in the year after a firm's accounts. Each ratio "
        "becomes a rank, the book ratios count alike, and only those that a firm has are used.",
        f"A firm is at risk from a PD of {saved.model.threshold:.2%}.",
        "",
        "## What it was fitted on",
        "",
        "The AUC is on all of a country's firms, from a fit on the other country alone.",
        "",
        "| Panel | Firm-years | Bankruptcies | AUC | AUC of Altman's Z'' |",
        "|---|---|---|---|---|",
        *(
            "| {name} | {firm_years:,} | {defaults} | {auc:.3f} | {altman_auc:.3f} |".format_map(
                vars(each)
            )
            for each in read_reference().panels
        ),
        "",
        f"The US firms, of fiscal {saved.card.first_year} to {saved.card.last_year}, were labelled "
        "by Pellegrino, Lombardo and others, and the Polish ones by Zięba, Tomczak and Tomczak. "
        "Both sets are under CC BY 4.0.",
        "",
        "## Performance in this run",
        "",
        *(_performance(performance) if len(performance) else ["No known outcome tests it."]),
        "",
        "## Features",
        "",
        "A value outside its range counts as the nearer end.",
        "",
        "| Feature | From | Median | To | Missing in this run |",
        "|---|---|---|---|---|",
        *(
            f"| `{name}` | {each.knots[0]:.3g} | {each.median:.3g} | {each.knots[-1]:.3g} "
            f"| {saved.card.missing_shares[name]:.1%} |"
            for name, each in saved.model.scalings.items()
        ),
        "",
        "## Limits",
        "",
        "- It knows nothing of size, sector, arrears, maturities or an owner's support.",
        "- It is not meant for banks, insurers or shell companies.",
        "- Supply `firm_events` or `loans` with 20 defaults, and your own model takes over.",
    ]


def _performance(performance: pd.DataFrame) -> list[str]:
    return [
        "| Sample | Firm-years | Default rate | Mean PD | AUC | Log score |",
        "|---|---|---|---|---|---|",
        *(
            "| {sample} | {firm_years:,} | {default_rate:.2%} | {mean_pd:.2%} | {auc:.3f} "
            "| {log_score:.4f} |".format_map(row).replace("nan", "n/a")
            for row in performance.sort_values("sample").to_dict("records")
        ),
    ]
