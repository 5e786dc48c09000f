"""Reads the tables that SQL prepares for a stress test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.default_risk.features import Feature
from firmstress.default_risk.model import PdModel
from firmstress.default_risk.panels import read_catalogue, read_champion, with_covariates
from firmstress.settings import Settings
from firmstress.stress.equations import equations_from_table
from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector, Scoring
from firmstress.stress.residuals import Residuals
from firmstress.stress.simulation import Simulator


@dataclass(frozen=True)
class StressTest:
    projector: Projector
    # Empty when no firm can be simulated.
    paths: dict[str, Path]
    measures: pd.DataFrame
    settings: Settings

    @classmethod
    def read(cls, tables: Mapping[str, DuckDBPyRelation]) -> Self:
        settings = Settings.from_relation(tables["settings"])
        firms = simulated_firms(tables["stress_population"])
        equations = equations_from_table(tables["stress_equations"].df())
        panel = tables["stress_regression_panel"].df()
        residuals = Residuals.of(panel, equations, settings.winsor_share)
        latest = with_covariates(tables["pd_panel"].filter("sample = 'latest'"), settings)
        catalogue, champion = (
            read_catalogue(tables["pd_catalogue"]),
            read_champion(tables["pd_models"]),
        )
        scoring = scoring_for(firms, latest, champion, catalogue, is_absorbing(tables["run_scope"]))
        return cls(
            Projector(Simulator(firms, equations, settings, residuals), scoring),
            Path.by_scenario(tables["stress_drivers"].df()) if len(firms) else {},
            tables["stress_measures"].df(),
            settings,
        )


def simulated_firms(population: DuckDBPyRelation) -> pd.DataFrame:
    rows = population.filter("exclusion is null").order("fiscal_year, firm_id")
    frame: pd.DataFrame = rows.project("* exclude (extras)").df()
    return frame


def is_absorbing(scope: DuckDBPyRelation) -> bool:
    return bool(scope.select("default_definition").fetchall()[0][0] == "insolvency")


def of_kind(measures: pd.DataFrame, *kinds: str) -> dict[str, str]:
    rows = measures[measures["kind"].isin(kinds)]
    return dict(zip(rows["name"], rows["expression"], strict=True))


def scoring_for(
    firms: pd.DataFrame,
    features: pd.DataFrame,
    model: PdModel | None,
    catalogue: Sequence[Feature],
    is_absorbing: bool,
) -> Scoring | None:
    if model is None:
        return None
    start = firms[["firm_id"]].merge(features.drop_duplicates("firm_id"), "left", on="firm_id")
    return Scoring(model, catalogue, start, is_absorbing)
