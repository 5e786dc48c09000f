"""The four steps that fit on the annual panel. Each keeps its result while its rows stay the same.

None reads the panel unless the settings ask for one of its models.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.classification import classify, classifying_features
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.learners import requested_classifiers
from firmstress.annual_pd.monotone import MONOTONE, monotone_features, train_monotone
from firmstress.annual_pd.panels import feature_columns, read_for_fitting, training_sample
from firmstress.annual_pd.training import ranked_features, to_table, train_classifiers
from firmstress.estimators.features import Feature
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


@dataclass(frozen=True)
class Fitting:
    """The panel, its features and the settings. Each step gives a row per model."""

    panel: DuckDBPyRelation
    catalogue: Sequence[Feature]
    settings: Settings

    def classifications(self) -> pa.Table:
        fit = partial(classify, catalogue=self.catalogue, settings=self.settings)
        if not requested_classifiers(self.settings):
            return fit(pd.DataFrame())
        rows = self.panel.filter("outcome is not null and sample != 'latest'")
        return self._kept("classifications", rows, classifying_features(self.catalogue), fit)

    def classifiers(self) -> pa.Table:
        if not requested_classifiers(self.settings):
            return to_table({})
        fit = partial(train_classifiers, catalogue=self.catalogue, settings=self.settings)
        features = ranked_features(self.catalogue, self.settings)
        return self._kept("classifier_fits", training_sample(self.panel), features, fit)

    def hazards(self) -> pa.Table:
        models = Hazards(self.catalogue, self.settings)
        if not models.is_any_wanted:
            return to_table({})
        return self._kept("hazard_fits", training_sample(self.panel), models.features, models.train)

    def monotone(self) -> pa.Table:
        if MONOTONE not in self.settings.pd_models or self.settings.frozen_models is not None:
            return to_table({})

        def fit(rows: pd.DataFrame) -> pa.Table:
            return to_table({MONOTONE: train_monotone(rows, self.catalogue, self.settings)})

        features = monotone_features(self.catalogue, self.settings)
        return self._kept("monotone_fit", training_sample(self.panel), features, fit)

    def _kept(
        self,
        step: str,
        rows: DuckDBPyRelation,
        features: Collection[str],
        fit: Callable[[pd.DataFrame], pa.Table],
    ) -> pa.Table:
        unused = {each.name for each in self.catalogue} - set(features)
        read = feature_columns(rows, self.settings, unused)
        cache = ResultCache(self.settings, f"annual_pd_{step}")
        return cache.one([read, self.catalogue], lambda: fit(read_for_fitting(read)))
