"""Reads the tables that SQL prepares for a stress test, and chooses its headline projection."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import read_catalogue, read_champion, read_leanly, with_covariates
from firmstress.estimators.features import Feature
from firmstress.scenario.equations import equations_from_table
from firmstress.stress.analogues import Analogues
from firmstress.stress.donors import Donors
from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector, Scoring
from firmstress.stress.simulation import Simulator
from firmstress.warehouse.reuse import fingerprint
from firmstress.warehouse.settings import Settings

PATH, DRAWS = "path", "draws"


@dataclass(frozen=True)
class StressTest:
    """All that a stress test runs on: its projectors, scenarios, measures and settings."""

    # Each by projection. There are draws only where there are donors.
    projectors: dict[str, Projector]
    # Then by scenario. Empty when no firm can be simulated.
    paths: dict[str, dict[str, Path]]
    measures: pd.DataFrame
    settings: Settings
    # A fingerprint of all the above but the paths and the settings.
    inputs: str = ""

    @classmethod
    def read(cls, tables: Mapping[str, DuckDBPyRelation]) -> Self:
        settings = Settings.from_relation(tables["settings"])
        firms = simulated_firms(tables["core_population"])
        equations = equations_from_table(tables["scenario_equations"].df())
        (stored,) = tables["stress_donors"].select("donors").fetchall()[0]
        latest = with_covariates(tables["annual_pd_panel"].filter("sample = 'latest'"), settings)
        catalogue, champion = (
            read_catalogue(tables["annual_pd_catalogue"]),
            read_champion(tables["annual_pd_models"]),
        )
        scoring = scoring_for(firms, latest, champion, catalogue, is_absorbing(tables["run_scope"]))
        donors = None if stored is None else Donors.from_bytes(stored)
        projectors = projectors_for(Simulator(firms, equations, settings), donors, scoring)
        drivers = tables["stress_drivers"].df()
        paths = {
            name: Path.by_scenario(drivers[drivers["projection"] == name]) if len(firms) else {}
            for name in projectors
        }
        measures = tables["stress_measures"].order("name").df()
        saved = tables["annual_pd_models"].filter("is_champion").select("saved_model")
        features = scoring and (saved, catalogue, scoring.start, scoring.is_absorbing)
        read = (tables[name] for name in ("core_population", "scenario_equations"))
        inputs = (*read, np.frombuffer(stored or b"", np.uint8), measures, features)
        return cls(projectors, paths, measures, settings, fingerprint(inputs))

    @property
    def headline_name(self) -> str:
        return DRAWS if DRAWS in self.projectors else PATH

    @property
    def headline(self) -> tuple[Projector, dict[str, Path]]:
        """The projection that is quoted, with its scenarios."""
        return self.projectors[self.headline_name], self.paths[self.headline_name]


def projectors_for(
    simulator: Simulator, donors: Donors | None, scoring: Scoring | None
) -> dict[str, Projector]:
    projectors = {PATH: Projector(simulator, scoring)}
    if donors is not None:
        drawn = Analogues(simulator.firms, donors, simulator.cost_elasticity, simulator.settings)
        projectors[DRAWS] = Projector(drawn, scoring)
    return projectors


def simulated_firms(population: DuckDBPyRelation, unread: Sequence[str] = ()) -> pd.DataFrame:
    """Read the firms that can be simulated, in the order of year and firm."""
    columns = f"* exclude ({', '.join(['extras', *unread])})"
    rows = population.filter("exclusion is null").project(columns)
    return read_leanly(rows, "fiscal_year", "firm_id")


def is_absorbing(scope: DuckDBPyRelation) -> bool:
    """Whether a default ends the firm, as it does when default means insolvency."""
    return bool(scope.select("default_definition").fetchall()[0][0] == "insolvency")


def of_kind(measures: pd.DataFrame, *kinds: str) -> dict[str, str]:
    """The SQL expression of each measure of these kinds, by name."""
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
    return Scoring(model, catalogue, start[model.inputs], is_absorbing)
