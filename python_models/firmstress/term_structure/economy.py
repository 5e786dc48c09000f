"""One basis's firms and macro history, simulated along paths that are not kept already."""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.term_structure.arrays import from_arrays, of_arrays
from firmstress.term_structure.dynamics import Dynamics, current_firms
from firmstress.term_structure.macro import Macro
from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.term_structure.scorer import Scorer
from firmstress.term_structure.simulation import MacroPath, Simulation, Tally
from firmstress.warehouse.frames import Floats, Integers
from firmstress.warehouse.reuse import ResultCache, fingerprint
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

# Fixed, so that results do not depend on the number of workers.
_JOBS = 8


class Economy:
    """The `panel` of one basis with its model. Work is kept for reuse under `kept_as`, if given."""

    def __init__(
        self,
        basis: str,
        panel: DuckDBPyRelation,
        model: IntensityModel,
        macro: pd.DataFrame,
        start_year: int,
        settings: Settings,
        kept_as: str | None,
    ) -> None:
        self.model, self._basis, self._settings = model, BASES[basis], settings
        columns = ["firm_id", "period", "country", "sector", "is_start", *model.features.scalings]
        self._panel = panel.select(*columns)
        self.firms = current_firms(panel.filter("is_start").select(*columns, "financial_debt").df())
        self.macros = {
            country: Macro.of(macro, settings.risk_factor_variables, country, start_year)
            for country in sorted(set(self.firms["country"]))
        }
        self._past = macro[macro["scenario"].isna()].drop(columns="scenario")
        self._equations, self._paths = (
            ResultCache(settings, kept_as and f"{kept_as}/{basis}_{part}")
            for part in ("equations", "paths")
        )

    def simulate(self, paths: Sequence[MacroPath], groups: Sequence[Integers]) -> list[list[Tally]]:
        """For each path, the tallies of the jobs that the simulations are split into."""
        last, total = max(path.steps[-1] for path in paths), self._settings.intensity_simulations
        sizes = np.diff(np.linspace(0, total, _JOBS + 1).astype(int))

        def fit() -> pa.Table:
            rows = self._panel.order("firm_id, period").to_arrow_table()
            frame = rows.to_pandas(self_destruct=True, split_blocks=True)
            share = self._settings.winsor_share
            return of_arrays([Dynamics.fit(frame, self._basis, self.model, self.macros, share)])

        def run(places: list[int]) -> list[pa.Table]:
            (dynamics,) = from_arrays(self._equations.one(self._history, fit), Dynamics)
            wanted = [(paths[at], self._means(dynamics, paths[at])) for at in places]
            simulation = Simulation(
                Scorer.of(self.model, self.firms), dynamics, wanted, groups, last
            )
            jobs = [
                partial(simulation.run, size, [self._settings.seed, at])
                for at, size in enumerate(sizes)
                if size
            ]
            by_path = zip(*run_jobs("projections", jobs, self._settings), strict=True)
            return list(map(of_arrays, by_path))

        inputs = [(self._history, groups, last, total, path) for path in paths]
        return [from_arrays(each, Tally) for each in self._paths.together(inputs, run)]

    @cached_property
    def _history(self) -> str:
        """A fingerprint of all that the equations and the starting point are made from."""
        past = self._past.sort_values(["variable", "periods_per_year", "number"], ignore_index=True)
        variables = {country: macro.columns for country, macro in self.macros.items()}
        return fingerprint([self._panel, self.model, past, variables])

    def _means(self, dynamics: Dynamics, path: MacroPath) -> Floats:
        """The industries' means along a path before any shock, by factor, industry and step."""
        means = dynamics.start_means[..., np.newaxis].repeat(path.steps[-1] + 1, axis=2)
        for country, macro in self.macros.items():
            own = np.unique(dynamics.industry[(self.firms["country"] == country).to_numpy()])
            moves = macro.moves(path.changes[country], dynamics.periods, self.model.steps_per_year)
            means[:, own] += dynamics.slopes[:, own, : moves.shape[1]] @ moves.T
        return means
