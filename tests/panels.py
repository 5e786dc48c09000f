"""A small synthetic panel with a known logit behind it."""

import numpy as np
import pandas as pd
from scipy.special import expit

from firmstress.annual_pd import folds
from firmstress.annual_pd.learners import CLASSIFIERS
from firmstress.annual_pd.training import ranked_examples, train
from firmstress.estimators.features import Feature, Features, of_family
from firmstress.estimators.learning import Purpose
from firmstress.warehouse.settings import Settings

CLASSIFYING = Purpose(is_classification=True, is_exhaustive=False, seed=1)


def make_panel(rows=3000, seed=0):
    rng = np.random.default_rng(seed)
    panel = pd.DataFrame(
        {
            "firm_id": (np.arange(rows) // 10).astype(str),
            "fiscal_year": np.arange(rows) % 10,
            "sector": rng.choice(["a", "b"], rows),
            "roa": rng.normal(size=rows),
            "debt_to_assets": rng.normal(size=rows),
        }
    )
    panel["sample"] = np.where(panel["fiscal_year"] < 8, "cross_validation", "out_of_time")
    panel["is_evaluation"] = (panel["fiscal_year"] < 8) & (panel.index < rows // 8)
    return panel.assign(outcome=rng.random(rows) < true_pd(panel))


def true_pd(panel):
    return expit(-2 - panel["roa"] + 0.5 * panel["debt_to_assets"] + 0.4 * (panel["sector"] == "b"))


def catalogue_of(panel):
    keys = {"firm_id", "fiscal_year", "sector", "sample", "is_evaluation", "outcome"}
    return [Feature(name) for name in panel if name not in keys]


def examples_of(panel):
    about = of_family(catalogue_of(panel), "paper")
    return folds.examples_of(panel, Features.learn(panel, about, winsor_share=0), about)


def train_all(panel, names=CLASSIFIERS, **settings):
    checked = Settings(**settings)
    learners = {name: CLASSIFIERS[name] for name in names}
    return train(learners, panel, ranked_examples(catalogue_of(panel), checked), checked)
