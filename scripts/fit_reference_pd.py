"""Fits the reference PD on the public US and Polish panels, and writes its parameters.

    python scripts/fit_reference_pd.py DATA

DATA holds us_listed/american_bankruptcy.csv (Pellegrino, Lombardo and others) and polish/5year.arff
(Zięba, Tomczak and Tomczak). Both are under CC BY 4.0.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.io import arff
from scipy.special import expit
from sklearn.metrics import roc_auc_score

from firmstress.annual_pd.model import Member, PdModel
from firmstress.annual_pd.reference import FILE, MARKET_RATIO, REFERENCE, SIGNS, Panel, Reference
from firmstress.estimators.calibration import Calibration, shift_to_rate
from firmstress.estimators.features import Features, Scaling
from firmstress.estimators.metrics import best_f2_threshold
from firmstress.estimators.patterns import ByPattern
from firmstress.warehouse.frames import Floats, floats

# The four years before hold implausibly few bankruptcies.
_FIRST_US_YEAR = 2003
# In millions of dollars. Smaller listed firms are mostly shells, which vanish with no bankruptcy.
_LEAST_US_ASSETS = 10
# Beyond its 2.3% tails a ratio says no more about default.
_LARGEST_SCORE = 2
_DIGITS = 6


def us_firms(data: Path) -> pd.DataFrame:
    rows = pd.read_csv(data / "us_listed" / "american_bankruptcy.csv")
    # Every year of a firm that later failed is labelled so. It fails after its last.
    is_last = rows["year"] == rows.groupby("company_name")["year"].transform("max")
    assets, liabilities = (rows[name].where(rows[name] > 0) for name in ("X10", "X17"))
    return pd.DataFrame(
        {
            "fiscal_year": rows["year"],
            "is_fitted_on": assets > _LEAST_US_ASSETS,
            "outcome": 1.0 * (is_last & (rows["status_label"] == "failed")),
            "liabilities_to_assets": rows["X17"] / assets,
            "roa": rows["X6"] / assets,
            "operating_roa": rows["X12"] / assets,
            "working_capital_to_assets": (rows["X1"] - rows["X14"]) / assets,
            "retained_earnings_to_assets": rows["X15"] / assets,
            MARKET_RATIO: rows["X8"] / liabilities,
            "ebit_to_assets": rows["X12"] / assets,
        }
    )[(rows["year"] >= _FIRST_US_YEAR) & (assets + liabilities).notna()]


def polish_firms(data: Path) -> pd.DataFrame:
    rows = pd.DataFrame(arff.loadarff(data / "polish" / "5year.arff")[0]).drop_duplicates()
    return pd.DataFrame(
        {
            "is_fitted_on": True,
            "outcome": 1.0 * (rows["class"] == b"1"),
            "liabilities_to_assets": rows["Attr2"],
            "roa": rows["Attr1"],
            # In these two, the many exact zeros are lines that were left empty.
            "operating_roa": rows["Attr22"].replace(0, np.nan),
            "working_capital_to_assets": rows["Attr3"],
            "retained_earnings_to_assets": rows["Attr6"].replace(0, np.nan),
            MARKET_RATIO: np.nan,
            "ebit_to_assets": rows["Attr7"],
        }
    )[rows["Attr2"] > 0]


def altman_score(rows: pd.DataFrame) -> Floats:
    """Altman's Z'' for private firms outside manufacturing. A high score is safe."""
    known = rows.fillna(0)
    return floats(
        6.56 * known["working_capital_to_assets"]
        + 3.26 * known["retained_earnings_to_assets"]
        + 6.72 * known["ebit_to_assets"]
        + 1.05 * (1 / known["liabilities_to_assets"] - 1)
    )


def fit(panels: Sequence[pd.DataFrame]) -> PdModel:
    """Fit the model. The first panel gives its level and its threshold."""
    panels = [rows[rows["is_fitted_on"]] for rows in panels]
    features = Features(scalings={name: _scaling(panels, name) for name in SIGNS})
    patterns = [
        _fit_pattern(panels, features, [n for at, n in enumerate(SIGNS) if not missing >> at & 1])
        for missing in range(2 ** len(SIGNS))
    ]
    intercepts, slopes = (np.round(each, _DIGITS).tolist() for each in zip(*patterns, strict=True))
    scorer = ByPattern(intercepts=intercepts, slopes=slopes)
    # Most users have no market values.
    book = panels[0].assign(**{MARKET_RATIO: np.nan})
    pds = expit(scorer.log_odds(features.matrix(book)))
    return PdModel(
        members=[Member(name=REFERENCE, features=features, scorer=scorer)],
        calibration=Calibration(intercept=0, slope=1),
        threshold=round(best_f2_threshold(pds, floats(book["outcome"])), _DIGITS),
    )


def _scaling(panels: Sequence[pd.DataFrame], name: str) -> Scaling:
    """A ratio's ranks as normal scores, with each country counting alike."""
    shares = (np.arange(10_000) + 0.5) / 10_000
    known = [floats(rows[name].dropna()) for rows in panels if rows[name].notna().any()]
    values = np.concatenate([np.quantile(each, shares) for each in known or [np.zeros(1)]])
    learned = Scaling.learn(values.round(_DIGITS), np.zeros(len(values)), winsor_share=None)
    is_kept = np.abs(learned.scores) < _LARGEST_SCORE + 1e-3
    return Scaling(
        knots=np.round(learned.knots, _DIGITS)[is_kept].tolist(),
        scores=np.round(learned.scores, _DIGITS)[is_kept].tolist(),
        median=learned.median,
        flags_missing=True,
    )


def _fit_pattern(
    panels: Sequence[pd.DataFrame], features: Features, known: Sequence[str]
) -> tuple[float, Floats]:
    """The intercept and the slopes for firms that have just the `known` ratios.

    The book ratios share one slope. Slopes of their own fit one country and fail in the other.
    """
    groups = [[name for name in known if name != MARKET_RATIO], {MARKET_RATIO} & set(known)]
    weights = np.array([[SIGNS[name] * (name in each) for name in SIGNS] for each in groups])
    weights = weights[weights.any(axis=1)]
    samples = [rows for each in panels if len(rows := each.dropna(subset=list(known)))]
    if not samples:
        return 0, np.zeros(len(SIGNS))
    scores = [features.matrix(rows)[:, : len(SIGNS)] for rows in samples]
    # The Polish file holds far more than its share of bankruptcies, so each country has its level.
    countries = np.repeat(np.eye(len(samples)), [len(rows) for rows in samples], axis=0)
    design = np.hstack([countries, np.vstack(scores) @ weights.T])
    fitted = sm.Logit(np.concatenate([rows["outcome"] for rows in samples]), design).fit(disp=False)
    slopes = fitted.params[len(samples) :] @ weights
    return shift_to_rate(scores[0] @ slopes, samples[0]["outcome"].mean()), slopes


def fit_reference(data: Path) -> Reference:
    us, polish = us_firms(data), polish_firms(data)
    panels = []
    for name, own, other in (("US listed firms", us, polish), ("Polish firms", polish, us)):
        score = fit([other]).log_odds(own.assign(**{MARKET_RATIO: np.nan}))
        panels.append(
            Panel(
                name=name,
                firm_years=int(own["is_fitted_on"].sum()),
                defaults=int(own["outcome"] @ own["is_fitted_on"]),
                auc=round(roc_auc_score(own["outcome"], score), 4),
                altman_auc=round(roc_auc_score(own["outcome"], -altman_score(own)), 4),
            )
        )
    first, last = us["fiscal_year"].agg(["min", "max"])
    return Reference(panels=panels, first_year=first, last_year=last, model=fit([us, polish]))


if __name__ == "__main__":
    reference = fit_reference(Path(sys.argv[1]))
    Path(str(FILE)).write_text(reference.model_dump_json() + "\n", encoding="utf-8")
    print(*reference.panels, sep="\n")
