"""Fits the champion's kind of model again, on the rows that a backtest's origin knew."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.folds import TRAINING_SAMPLE
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.learners import requested_classifiers
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.monotone import MEMBERS, MONOTONE, monotone_features, train_monotone
from firmstress.annual_pd.training import (
    Trained,
    average_of_best,
    ranked_examples,
    ranked_features,
    train,
)
from firmstress.estimators.features import Feature
from firmstress.warehouse.settings import Settings


@dataclass(frozen=True)
class Recipe:
    """Which PD models to fit again at each origin of a backtest, and on which features."""

    catalogue: Sequence[Feature]
    # Its `pd_models` are the models to fit. Several are averaged.
    settings: Settings

    @classmethod
    def for_backtest(
        cls, models: DuckDBPyRelation, catalogue: Sequence[Feature], settings: Settings
    ) -> Self:
        """The recipe that refits the champion's members, or else the `backtest_model` if set."""
        found = models.filter("is_champion").select("members").fetchall()
        members = [settings.backtest_model] if settings.backtest_model else found and found[0][0]
        names = {MONOTONE if name in MEMBERS else name for name in members}
        chosen = {"pd_models": tuple(sorted(names)), "frozen_models": None}
        return cls(catalogue, settings.model_copy(update=chosen))

    @property
    def unused(self) -> set[str]:
        """The features that none of its models reads."""
        catalogue, settings = self.catalogue, self.settings
        unused = {each.name for each in catalogue}
        if any(name.startswith("hazard") for name in settings.pd_models):
            unused = Hazards(catalogue, settings).unused
        if requested_classifiers(settings):
            unused -= set(ranked_features(catalogue, settings))
        return unused - set(monotone_features(catalogue, settings))

    def fit(self, known: pd.DataFrame) -> PdModel | None:
        """Fit the recipe's PD model on the `known` rows, or return None with too few defaults.

        `known` is sorted by firm and year.
        """
        catalogue, settings = self.catalogue, self.settings
        rows, to_examples = (
            known.assign(sample=TRAINING_SAMPLE),
            ranked_examples(catalogue, settings),
        )
        results = train(requested_classifiers(settings), rows, to_examples, settings)
        results |= Hazards(catalogue, settings).train_all(rows)
        if MONOTONE in settings.pd_models:
            results[MONOTONE] = train_monotone(rows, catalogue, settings)
        trained = {name: each for name, each in results.items() if isinstance(each, Trained)}
        if len(trained) > 1:
            return average_of_best(trained, rows, settings).model
        return next((each.model for each in trained.values()), None)
