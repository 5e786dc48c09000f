"""A fitted PD model: all that scoring needs, in a form that round-trips through JSON."""

import numpy as np
import pandas as pd
from pydantic import BaseModel
from scipy.special import expit

from firmstress.default_risk.classifiers import Classifier
from firmstress.frames import Floats

# No sample can show a PD of exactly 0 or 1, and the log score of one is infinite.
_SMALLEST_PD = 1e-9


class Calibration(BaseModel, frozen=True):
    intercept: float
    slope: float

    def apply(self, log_odds: Floats) -> Floats:
        probability = expit(self.intercept + self.slope * log_odds)
        return np.asarray(np.clip(probability, _SMALLEST_PD, 1 - _SMALLEST_PD))


class PdModel(BaseModel, frozen=True):
    classifier: Classifier
    calibration: Calibration
    threshold: float

    def predict(self, rows: pd.DataFrame) -> Floats:
        if rows.empty:
            return np.empty(0)
        return self.calibration.apply(self.classifier.log_odds(rows))
