"""The section on the classifiers of Cuesta-Mora and Gómez (2025), which flag firms after SMOTE."""

import json

from firmstress.report.blocks import Chart, Section, Table
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import FROM_ZERO, choice, grid, groups, lines, pivot
from firmstress.report.validation.names import CUESTA_MORA, model_name
from firmstress.report.words import decimal, number, percent

# From the sternest test to the mildest.
_SAMPLES = {
    "out_of_time": "on later years than they were fitted to",
    "test": "on held-out rows",
    "evaluation": "on the rows that tuned their thresholds, which flatters them",
}


def sections(marts: Marts) -> list[Section]:
    found = set(marts("select distinct sample from classifier_performance")["sample"])
    sample = next(filter(found.__contains__, _SAMPLES), None)
    if sample is None:
        return []
    lead = (
        "A classifier flags a firm when its score passes a threshold. It is fitted after synthetic "
        "defaults have been added (SMOTE), so its score is not a PD, and no result uses it. The "
        f"classifiers are judged {_SAMPLES[sample]}."
    )
    blocks: list[Chart | Table] = [
        _performance(marts, sample),
        _f2_curves(marts),
        _confusion(marts, sample),
        _hyperparameters(marts),
    ]
    return [Section("The classifiers", lead, blocks)]


def _performance(marts: Marts, sample: str) -> Table:
    rows = marts(
        """
        select tuned.*, half.f2 as f2_at_half
        from classifier_performance as tuned
        join classifier_performance as half using (model, sample)
        where sample = ? and tuned.cutoff = 'tuned' and half.cutoff = 'half'
        order by tuned.f2 desc, model
        """,
        sample,
    )
    return Table.of(
        "The classifiers' performance",
        rows,
        {
            "model": ("Classifier", model_name),
            "threshold": ("Tuned threshold", lambda score: number(score, ".2f")),
            "accuracy": ("Accuracy", percent),
            "recall": ("Recall", percent),
            "precision": ("Precision", percent),
            "f2": ("F2", decimal),
            "f2_at_half": ("F2 at a threshold of 0.5", decimal),
        },
        note="Recall is the share of defaults that were flagged, and precision the share of flags "
        "that were right. F2 combines them, with more weight on recall. As Table 5 of "
        f"{CUESTA_MORA}.",
    )


def _f2_curves(marts: Marts) -> Chart:
    rows = marts("from classifier_thresholds order by model, threshold")
    return Chart(
        "F2 against the threshold",
        lines(rows, "model", "threshold", "f2", model_name, 1),
        "Score from which a firm is flagged",
        "F2 on the evaluation rows, 0 to 1",
        layout=FROM_ZERO | {"height": 340},
        note=f"Each tuned threshold is at its curve's peak. As Figures 6 and C1 of {CUESTA_MORA}.",
    )


def _confusion(marts: Marts, sample: str) -> Chart:
    rows = marts(
        """
        select model, 100 * share as share, if(is_default, 'Defaulted', 'Survived') as outcome,
            if(is_flagged, 'Flagged', 'Not flagged')
                || if(cutoff = 'half', ' at 0.5', ', tuned') as verdict
        from confusion_matrices where sample = ?
        order by model != 'xgboost', model, cutoff, is_default, is_flagged
        """,
        sample,
    )
    views = [
        grid(
            model_name(model),
            pivot(own, "outcome", "verdict", "share"),
            "Verdict, at each threshold",
            "Outcome",
            "% of firms with the outcome",
            zmin=0,
            zmax=100,
        )
        for model, own in groups(rows, "model")
    ]
    note = (
        "A good classifier flags the firms that defaulted and no others. As Figures 5 and D1 to D6 "
        f"of {CUESTA_MORA}."
    )
    return choice("Confusion matrices", "Classifier", views, note)


def _hyperparameters(marts: Marts) -> Table:
    rows = marts("""
        select model, count(*) as candidates,
            any_value(hyperparameters) filter (is_chosen) as chosen
        from model_search where purpose = 'classification'
        group by all having chosen != '{}' order by model
    """)
    return Table.of(
        "The hyperparameters that were chosen",
        rows,
        {
            "model": ("Classifier", model_name),
            "candidates": ("Candidates tried", number),
            "chosen": ("Chosen", _in_words),
        },
        note=f"The best F2 in cross-validation wins. As Table 4 of {CUESTA_MORA}.",
    )


def _in_words(hyperparameters: str) -> str:
    return ", ".join(
        f"{name.replace('_', ' ')} {format(value, '.3g') if isinstance(value, float) else value}"
        for name, value in json.loads(hyperparameters).items()
    )
