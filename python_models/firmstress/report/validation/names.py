"""What the validation pages call the papers, the models and their variables."""

import csv
from functools import cache

import pandas as pd

from firmstress.report.words import label, number
from firmstress.warehouse.project import project_dir

BUROVA = "Burova and others (2020)"
CHAN_LAU = "Chan-Lau and others (2017)"
CHRISTOFFERSEN = "Christoffersen and others (2018)"
CUESTA_MORA = "Cuesta-Mora and Gómez (2025)"
MENESES = "Meneses-González and others (2019)"

AUC = "The AUC is the chance that a firm that defaults had a higher PD than one that does not."

_MODELS = {
    "logit_1": "Logit 1 (plain)",
    "xgboost": "XGBoost",
    "hazard_gam": "Hazard GAM",
    "hazard_frailty": "Hazard with frailty",
    "reference": "Reference PD",
}


def model_name(model: str) -> str:
    return _MODELS.get(model, label(model))


def sector_name(sector: str) -> str:
    return "All sectors" if sector == "all" else label(sector)


def feature_name(feature: str) -> str:
    return _feature_labels().get(feature, label(feature))


def p_value(chance: float) -> str:
    return "below 0.001" if chance < 0.001 else number(chance, ".3f")


def span(first: float, last: float) -> str:
    """A run of years, such as "2019 to 2023", or one year alone."""
    return " to ".join(dict.fromkeys(f"{year:.0f}" for year in (first, last) if pd.notna(year)))


@cache
def _feature_labels() -> dict[str, str]:
    with (project_dir() / "seeds" / "pd_features.csv").open(encoding="utf-8") as file:
        return {row["feature"]: row["label"] for row in csv.DictReader(file)}
