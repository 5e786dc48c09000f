"""The four hazard models of Christoffersen, Matin and Mølgaard (2018), by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
import pyarrow as pa

from firmstress.annual_pd.folds import examples_of
from firmstress.annual_pd.training import Trained, to_table, train
from firmstress.estimators.additive import AdditiveLearner, select_columns
from firmstress.estimators.features import MACRO_PREFIX, Feature, Features, of_family
from firmstress.estimators.learning import Examples
from firmstress.estimators.trees import BoostingLearner, fewer_survivors
from firmstress.estimators.two_step import TwoStepLearner
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import floats
from firmstress.warehouse.settings import Settings

TREES = "hazard_trees"
_WINSOR_SHARE = 0.05
_CATEGORIES = ("sector", "region", "legal_form")


@dataclass(frozen=True)
class Hazards:
    """The hazard models that the settings ask for, and the features that they read."""

    catalogue: Sequence[Feature]
    settings: Settings

    def __post_init__(self) -> None:
        known = list(of_family(self.catalogue, "hazard", "market", "own"))
        for setting in ("gam_terms", "frailty_terms"):
            for term in getattr(self.settings, setting):
                if unknown := sorted(set(term.split()[::2]) - set(known)):
                    raise UserError(
                        f"Setting '{setting}' names '{unknown[0]}', which is no covariate of the "
                        f"hazard models. Use any of: {', '.join(known)}."
                    )

    @property
    def additive(self) -> dict[str, AdditiveLearner]:
        """The learners of the requested logit, GAM and frailty models, by name."""
        learners = {
            "hazard_frailty": AdditiveLearner("frailty", self.settings.frailty_terms),
            "hazard_gam": AdditiveLearner("gam", self.settings.gam_terms),
            "hazard_logit": AdditiveLearner("logit"),
        }
        return {name: each for name, each in learners.items() if self._is_wanted(name)}

    @property
    def is_any_wanted(self) -> bool:
        return bool(self.additive) or self._is_wanted(TREES)

    @property
    def unused(self) -> set[str]:
        """The features that the hazard models do not read, since only the classifiers do."""
        return {each.name for each in self.catalogue} - set(self.features)

    @property
    def features(self) -> Mapping[str, Feature]:
        """The features that the hazard models read, by name."""
        return of_family(
            self.catalogue, "hazard", "own", *["market"] * self.settings.further_features
        )

    def selecting(self, rows: pd.DataFrame) -> Examples:
        """The winsorised examples, with the columns that the thresholded Lasso keeps."""
        examples = self._examples(_WINSOR_SHARE)(rows)
        return replace(examples, selected=select_columns(examples))

    def train_trees(self, panel: pd.DataFrame) -> dict[str, Trained | str]:
        """Train the boosted hazard trees on ranked features, if the settings ask for them.

        Ranks keep the tails that winsorising would hide from a tree.
        """
        learner = TwoStepLearner(
            BoostingLearner((3,), (25, 40, 55, 75, 100, 150), rate=0.1, bins=64)
        )
        learners = {TREES: learner} if self._is_wanted(TREES) else {}
        # The second step, for a macro covariate, reads all of a fold's rows.
        has_macro = any(name.startswith(MACRO_PREFIX) for name in self.features)
        is_thinned = self.settings.search == "quick" and not has_macro
        for_folds = self._thinned if is_thinned else None
        return train(learners, panel, self._examples(None), self.settings, for_folds)

    def _thinned(self, rows: pd.DataFrame) -> Examples:
        """The rows that boosting keeps of a fold, which spares the matrix of all the others."""
        features = Features.learn(rows, self.features, None, _CATEGORIES)
        fewer = fewer_survivors(floats(rows["outcome"]), self.settings.seed)
        kept, weights = (rows.iloc[fewer[0]], fewer[1]) if fewer else (rows, None)
        return replace(examples_of(kept, features, self.features), weights=weights)

    def train_all(self, panel: pd.DataFrame) -> dict[str, Trained | str]:
        return train(self.additive, panel, self.selecting, self.settings) | self.train_trees(panel)

    def train(self, panel: pd.DataFrame) -> pa.Table:
        """Train the requested models: a row for each, with its fit or its `problem`."""
        return to_table(self.train_all(panel))

    def _is_wanted(self, name: str) -> bool:
        return name in self.settings.pd_models and self.settings.frozen_models is None

    def _examples(self, winsor_share: float | None) -> Callable[[pd.DataFrame], Examples]:
        about = self.features
        return lambda rows: examples_of(
            rows, Features.learn(rows, about, winsor_share, _CATEGORIES), about
        )
