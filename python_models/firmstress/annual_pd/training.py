"""Fits and calibrates PD models, on the training sample alone.

Calibration, threshold and champion all rest on scores for firms that the scoring model never saw.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.annual_pd.folds import examples_of, training_rows
from firmstress.annual_pd.learners import requested_classifiers
from firmstress.annual_pd.model import Member, PdModel
from firmstress.annual_pd.search import TRIALS, Tuned, tune
from firmstress.estimators.calibration import Calibration, probability
from firmstress.estimators.features import Feature, Features, of_family
from firmstress.estimators.learning import Examples, Learner, Purpose
from firmstress.estimators.metrics import best_f2_threshold, log_score
from firmstress.warehouse.frames import Floats, floats, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_MOST_MEMBERS = 3
_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "fitted_model": pa.string(),
        "held_out_log_odds": pa.list_(pa.float64()),
        "trials": TRIALS,
        "problem": pa.string(),
    }
)


@dataclass(frozen=True)
class Trained:
    """A calibrated PD model, with its held-out log-odds and the trials of its search."""

    model: PdModel
    # Calibrated, in the order of `training_rows`.
    held_out_log_odds: Floats
    trials: pd.DataFrame = field(default_factory=pd.DataFrame)

    @classmethod
    def calibrated(
        cls, members: list[Member], score: Floats, training: pd.DataFrame, trials: pd.DataFrame
    ) -> Self:
        """The model of these members, calibrated on their held-out `score` of `training`."""
        outcome, years = floats(training["outcome"]), training["fiscal_year"].to_numpy(np.int64)
        calibration = Calibration.learn(score, outcome, years)
        log_odds = calibration.log_odds(score)
        threshold = best_f2_threshold(probability(log_odds), outcome)
        model = PdModel(members=members, calibration=calibration, threshold=threshold)
        return cls(model, log_odds, trials)


def train_classifiers(
    panel: pd.DataFrame, catalogue: Sequence[Feature], settings: Settings
) -> pa.Table:
    """Train the requested classifiers: a row for each, with its fit or its `problem`."""
    to_examples = ranked_examples(catalogue, settings)
    return to_table(train(requested_classifiers(settings), panel, to_examples, settings))


def ranked_features(catalogue: Sequence[Feature], settings: Settings) -> Mapping[str, Feature]:
    """The features that the classifiers read as ranks, by name."""
    return of_family(catalogue, "paper", "own", *["further"] * settings.further_features)


def ranked_examples(
    catalogue: Sequence[Feature], settings: Settings
) -> Callable[[pd.DataFrame], Examples]:
    """A function that turns firm-years into examples whose features are ranks."""
    about = ranked_features(catalogue, settings)
    return lambda rows: examples_of(rows, Features.learn(rows, about, winsor_share=None), about)


def train(
    learners: Mapping[str, Learner],
    panel: pd.DataFrame,
    to_examples: Callable[[pd.DataFrame], Examples],
    settings: Settings,
    to_fold_examples: Callable[[pd.DataFrame], Examples] | None = None,
) -> dict[str, Trained | str]:
    """Tune, fit and calibrate each learner, giving its model or the reason that it has none."""
    if not learners:
        return {}
    training = training_rows(panel)
    purpose = Purpose(False, settings.search == "paper", settings.seed)

    def calibrate(name: str, tuned: Tuned | str) -> Trained | str:
        if isinstance(tuned, str):
            return tuned
        member = Member.model_validate(
            {
                "name": name,
                "hyperparameters": tuned.hyperparameters,
                "features": tuned.features,
                "scorer": tuned.scorer,
            }
        )
        return Trained.calibrated([member], tuned.held_out_log_odds, training, tuned.trials)

    found = tune(learners, training, to_examples, purpose, settings, to_fold_examples)
    jobs = [partial(calibrate, *each) for each in found.items()]
    return dict(zip(found, run_jobs("calibration", jobs, settings, stay_local=True), strict=True))


def average_of_best(
    trained: Mapping[str, Trained], training: pd.DataFrame, settings: Settings
) -> Trained:
    """Average the best model with whichever others most improve the mean of the log-odds."""
    job = partial(_average_of_best, trained, training)
    return run_jobs("average", [job], settings, stay_local=True)[0]


def _average_of_best(trained: Mapping[str, Trained], training: pd.DataFrame) -> Trained:
    outcome = floats(training["outcome"])

    def mean(names: list[str]) -> Floats:
        return np.asarray(np.mean([trained[name].held_out_log_odds for name in names], axis=0))

    chosen: list[str] = []
    while len(chosen) < min(_MOST_MEMBERS, len(trained)):
        options = [[*chosen, name] for name in trained if name not in chosen]
        options += [chosen] if len(chosen) > 1 else []
        best = min(options, key=lambda names: log_score(mean(names), outcome))
        if best == chosen:
            break
        chosen = best
    members = [
        member.model_copy(update={"weight": trained[name].model.calibration.slope / len(chosen)})
        for name in chosen
        for member in trained[name].model.members
    ]
    # The members' intercepts are left to the new calibration.
    intercept = np.mean([trained[name].model.calibration.intercept for name in chosen])
    return Trained.calibrated(members, mean(chosen) - intercept, training, pd.DataFrame())


def to_table(results: Mapping[str, Trained | str]) -> pa.Table:
    rows: list[dict[str, object]] = [
        {"model": name, "problem": result}
        if isinstance(result, str)
        else {
            "model": name,
            "fitted_model": result.model.model_dump_json(),
            "held_out_log_odds": result.held_out_log_odds,
            "trials": result.trials,
        }
        for name, result in results.items()
    ]
    return records(rows, _SCHEMA)


def from_table(fits: pd.DataFrame) -> dict[str, Trained | str]:
    return {
        str(row["model"]): str(row["problem"])
        if pd.isna(row["fitted_model"])
        else Trained(
            PdModel.model_validate_json(row["fitted_model"]), np.asarray(row["held_out_log_odds"])
        )
        for row in fits.sort_values("model").to_dict("records")
    }
