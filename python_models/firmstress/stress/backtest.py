"""Runs the stress test from past years, on what was known then and the macro path that followed.

It gives the forecasts alone. SQL puts them beside what happened.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from pandas.util import hash_pandas_object

from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import (
    IN_DEFAULT,
    feature_columns,
    read_catalogue,
    read_for_fitting,
    read_leanly,
)
from firmstress.annual_pd.refitting import Recipe
from firmstress.estimators.features import Feature
from firmstress.estimators.sampling import ENOUGH_ROWS, at_most, backtest_window, enough_rows
from firmstress.scenario.equations import equations_from_table
from firmstress.scenario.regressions import fit_equations
from firmstress.stress.analogues import Analogues
from firmstress.stress.learning import learn_donors
from firmstress.stress.paths import Path
from firmstress.stress.percentiles import PERCENTILES, percentile_sums
from firmstress.stress.projection import Projector, Scoring
from firmstress.stress.setup import (
    DRAWS,
    PATH,
    is_absorbing,
    of_kind,
    projectors_for,
    scoring_for,
    simulated_firms,
)
from firmstress.stress.simulation import Simulator
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, floats, nested, records
from firmstress.warehouse.reuse import Job, ResultCache
from firmstress.warehouse.settings import Settings

_YEARS = 2
# Only the mean PD is tested, and the defaults in such a sample fix it to about 1%.
_FEWEST_PD_ROWS = 50_000
# An origin takes about 10 kB for each firm, so large ones take turns.
_MOST_FIRMS_AT_ONCE = 300_000
_PRINTED = {"borrowing_rule": "printed", "debt_regression_weight": 0.5}
# No forecast reads these, and a row that only moves in its file must not refresh a kept result.
_UNREAD = ("name", "source_file", "source_row")
_THIN_COVER, _LOW_COVER = "thin_cover", "low_cover"
# 19 draws leave 20 ranks for what happened, of which the two at each end are outside an interval.
_INTERVAL_DRAWS, _OUTSIDE, _MOST_INTERVAL_FIRMS = 19, 2, 3000
# The slopes are uncertain too. These shares give their error about its true variance.
_DRAWS_BY_LEAN = {-1: range(3), 0: range(3, 16), 1: range(16, _INTERVAL_DRAWS)}
_SECOND_RATE = (1, "default_rate", None)
_CELL = {"horizon": pa.int32(), "indicator": pa.string()}
_SCHEMA = pa.schema(
    {
        "origin": pa.int32(),
        "forecasts": nested(
            _CELL | {"forecast": pa.string(), "percentile": pa.int32(), "predicted": pa.float64()}
        ),
        "intervals": nested(
            _CELL
            | {"firm_id": pa.string()}
            | dict.fromkeys(["lowest", "highest", "share_if_tied"], pa.float64())
        ),
    }
)


@dataclass(frozen=True)
class Backtest:
    """The history that the stress test is run again on, from each past starting year."""

    firms: pd.DataFrame
    transitions: pd.DataFrame
    regression_panel: pd.DataFrame
    # The rows of `scenario_equations` that the user supplied.
    supplied: pd.DataFrame
    # A row per firm-year, with next year's outcome where it is known.
    annual_pd_panel: pd.DataFrame
    history: pd.DataFrame
    catalogue: Sequence[Feature]
    recipe: Recipe
    measures: pd.DataFrame
    is_absorbing: bool
    settings: Settings

    @classmethod
    def read(cls, tables: Mapping[str, DuckDBPyRelation]) -> Self:
        settings = Settings.from_relation(tables["settings"])
        panel = tables["annual_pd_panel"].filter("sample != 'latest' or outcome is null")
        # Which sample a firm-year is in changes with each vintage, and no origin reads it.
        panel = panel.project("* exclude (sample, is_evaluation)")
        catalogue = read_catalogue(tables["annual_pd_catalogue"])
        recipe = Recipe.for_backtest(tables["annual_pd_models"], catalogue, settings)
        firms = tables["stress_origins"]
        as_filed = [f"filed_{name}" for name in firms.columns if f"filed_{name}" in firms.columns]
        regressions = read_leanly(tables["scenario_regression_panel"], "firm_id", "fiscal_year")
        return cls(
            simulated_firms(firms, unread=[*_UNREAD, *as_filed]),
            tables["stress_transitions"].order("firm_id, fiscal_year").df(),
            regressions.drop(columns="firm_id"),
            tables["scenario_equations"].filter("is_supplied").order("equation, term, sector").df(),
            read_for_fitting(feature_columns(panel, settings, recipe.unused)),
            tables["scenario_history"].order("year").df().set_index("year"),
            catalogue,
            recipe,
            tables["stress_measures"].order("name").df(),
            is_absorbing(tables["run_scope"]),
            settings,
        )

    def run(self, name: str | None = None) -> pa.Table:
        """A row per origin. With a `name`, its results are kept for later builds.

        The PD models are kept apart, since the latest origin gains a second year with a vintage.
        """
        origins = sorted(map(int, self.firms["fiscal_year"].unique()))[:-1]
        if not origins:
            return _SCHEMA.empty_table()
        # The regressions' credit boom is that of `history`.
        tables = self.firms, self.regression_panel.drop(columns="credit_boom"), self.annual_pd_panel
        firms, regressions, panel = map(_hashes_by_year, tables)
        pairs = hash_pandas_object(self.transitions.drop(columns="sampled_until"), index=False)
        recipe = self.catalogue, self.recipe.settings.pd_models
        fits = [Job((recipe, panel.loc[: at - 1]), partial(self._fit_pds, at)) for at in origins]
        fitted = ResultCache(self.settings, name and f"{name}_pds").run("backtest PDs", fits)
        shared = self.catalogue, self.supplied, self.measures, self.is_absorbing
        jobs = []
        for at, table in zip(origins, fitted, strict=True):
            model = table["model"][0].as_py()
            known = firms.loc[at:at], pairs[self._is_sampled(at)].to_numpy(), regressions.loc[:at]
            ahead = panel.loc[at : at + 1], self._history_as_read(at)
            jobs.append(Job((shared, model, known, ahead), partial(self._from_origin, at, model)))
        at_once = max(_MOST_FIRMS_AT_ONCE // int(self.firms["fiscal_year"].value_counts().max()), 1)
        settings = self.settings.model_copy(update={"threads": min(self.settings.threads, at_once)})
        return pa.concat_tables(ResultCache(settings, name).run("backtest", jobs))

    def _history_as_read(self, origin: int) -> pd.DataFrame:
        """The years that a forecast from `origin` reads, as far as they can change it.

        Each vintage standardises the credit boom anew. That moves no forecast of a regression
        that is fitted on it, so here it gets the scale of the years up to `origin`.
        """
        years = self.history.loc[: origin + _YEARS]
        boom = years["credit_boom"].astype(float)
        known = boom.loc[:origin]
        if len(self.supplied) or not known.std() > 0:
            return years
        return years.assign(credit_boom=((boom - known.mean()) / known.std()).round(9))

    def _from_origin(self, origin: int, pd_model: str | None) -> pa.Table:
        """Refit the simulation on what was known in `origin`, and forecast the next two years."""
        settings, firms = self.settings, self.firms[self.firms["fiscal_year"] == origin]
        is_known = self.regression_panel["fiscal_year"] <= origin
        known = backtest_window(self.regression_panel, is_known, settings.seed, ENOUGH_ROWS)
        estimated = equations_from_table(fit_equations(known, settings).to_pandas())
        equations = estimated | equations_from_table(self.supplied)
        path = self._path_after(origin, any("credit_boom" in e.terms for e in equations.values()))
        if "sales" not in equations or path.rows.empty:
            return records([{"origin": origin}], _SCHEMA)

        model = PdModel.model_validate_json(pd_model) if pd_model else None
        start = self.annual_pd_panel[self.annual_pd_panel["fiscal_year"] == origin]
        scoring = scoring_for(firms, start, model, self.catalogue, self.is_absorbing)
        past, donors = self.transitions[self._is_sampled(origin)], None
        with suppress(NotEstimableError):
            donors, _ = learn_donors(past, firms, self.history, self.supplied, settings)
        projectors = projectors_for(Simulator(firms, equations, settings), donors, scoring)
        configured = projectors.get(DRAWS, projectors[PATH])
        # The path holds a stock index that is not given. The draws take an ordinary year.
        held = path.changed(stock_return=path.rows["stock_return"].fillna(0).to_numpy())
        runs = {"configured": (configured.for_totals(), held if donors is None else path)}
        if "sales" in estimated:
            papers = {name: each for name, each in estimated.items() if name != "market_value"}
            printed = Simulator(firms, papers, settings.model_copy(update=_PRINTED))
            runs["printed"] = Projector(printed, scoring), held
        rows = [
            row | {"forecast": name} for name, run in runs.items() for row in self._forecast(*run)
        ]
        if scoring is not None:
            rate = self._rate_on_real_accounts(scoring, firms, origin)
            rows.append(_default_rate(*rate) | {"forecast": "real_accounts"})
        intervals = None
        if isinstance(configured.simulator, Analogues):
            intervals = pd.concat(self._intervals(configured.simulator, path))
            rows += [
                {"forecast": "configured", "horizon": horizon, "predicted": 0.8}
                | {"indicator": f"interval_coverage_of_{name}"}
                for horizon in path.rows["horizon"]
                for name in of_kind(self.measures, "ratio")
            ]
        row = {"origin": origin, "forecasts": pd.DataFrame(rows), "intervals": intervals}
        return records([row], _SCHEMA)

    def _is_sampled(self, origin: int) -> pd.Series:
        """Which transitions the draws from `origin` learn from."""
        rows = self.transitions
        return (rows["fiscal_year"] < origin) & (rows["sampled_until"] >= origin)

    def _fit_pds(self, origin: int) -> pa.Table:
        """Fit the PD model on the years before `origin`, whose own outcomes were not yet known."""
        years = self.annual_pd_panel["fiscal_year"]
        is_known = (years < origin) & self.annual_pd_panel["outcome"].notna()
        enough = enough_rows(floats(self.annual_pd_panel.loc[is_known, "outcome"]), _FEWEST_PD_ROWS)
        model = self.recipe.fit(
            backtest_window(self.annual_pd_panel, is_known, self.settings.seed, enough)
        )
        return pa.table({"model": pa.array([model and model.model_dump_json()], pa.string())})

    def _rate_on_real_accounts(
        self, scoring: Scoring, firms: pd.DataFrame, origin: int
    ) -> tuple[float, float]:
        """The mean PDs of the two years, from the accounts that the firms really filed.

        A perfect simulation would give these, so they leave only the PD model's error.
        """
        later = self.annual_pd_panel[self.annual_pd_panel["fiscal_year"] == origin + 1]
        # pandas' `isin` would go through the texts one by one.
        later = later[pd.Index(firms["firm_id"]).get_indexer(later["firm_id"].astype(str)) >= 0]
        sound = later[later[IN_DEFAULT].ne(True).fillna(True)]
        return float(scoring.starting_pd.mean()), pd.Series(scoring.model.predict(sound)).mean()

    def _path_after(self, origin: int, needs_boom: bool) -> Path:
        years = self.history.reindex(range(origin, origin + _YEARS + 1)).astype(float)
        start, ahead = years.iloc[0], years.iloc[1:]
        given = ["gdp_growth", "inflation", "stock_return", "credit_boom", "macro_covariate"]
        rows = ahead[given].assign(
            horizon=range(1, _YEARS + 1),
            # As in a scenario, a level that is not given stays at its start.
            policy_rate_change=(ahead["policy_rate"] - start["policy_rate"]).fillna(0),
            credit_spread_change=(ahead["credit_spread"] - start["credit_spread"]).fillna(0),
            exchange_rate_change=(ahead["exchange_rate"] / start["exchange_rate"] - 1).fillna(0),
        )
        is_whole = rows["gdp_growth"].notna() & (rows["credit_boom"].notna() | (not needs_boom))
        return Path(rows[is_whole.cummin()])

    def _forecast(self, projector: Projector, path: Path) -> Iterator[dict[str, Any]]:
        """Yield the forecasts of ratios' percentiles, thin and low cover, and the default rate.

        Each is for all firms that had the measure at the origin, whether or not they went on to
        file.
        """
        firms, ratios = projector.simulator.firms, of_kind(self.measures, "ratio")
        conditions = of_kind(self.measures, "condition")
        measures = ratios | {name: conditions[name] for name in (_THIN_COVER, _LOW_COVER)}
        has_costs = firms["financial_costs"].notna().to_numpy()
        # By horizon, indicator and percentile: a total over draws, and what divides it.
        sums: dict[tuple[int, str, int | None], Floats] = defaultdict(lambda: np.zeros(2))
        for year in projector.project(path, measures):
            horizon, is_there = year.horizon, projector.is_there(year)
            for name in ratios:
                values = np.where(is_there & firms[name].notna().to_numpy(), year[name], np.nan)
                draws, _, *totals = percentile_sums(values)[0]
                for percentile, total in zip(PERCENTILES, totals, strict=True):
                    sums[horizon, name, percentile] += (total, draws)
            survival = year["survival"][:, has_costs]
            for whole, condition, weights in (
                ("debt", _THIN_COVER, survival * year["financial_debt"][:, has_costs]),
                ("firms", _LOW_COVER, survival),
            ):
                part = (weights * year[condition][:, has_costs]).sum()
                sums[horizon, f"share_of_{whole}_with_{condition}", None] += (part, weights.sum())
            if horizon == 1 and projector.scoring is not None:
                sums[_SECOND_RATE] += (year["first_default"].sum(), year["never_defaulted"].sum())
        for cell, (total, divisor) in sums.items():
            value = total / divisor if divisor > 0 else np.nan
            if cell == _SECOND_RATE and projector.scoring is not None:
                yield _default_rate(float(projector.scoring.starting_pd.mean()), value)
            elif divisor > 0 or cell[1] in ratios:
                names = "horizon", "indicator", "percentile", "predicted"
                yield dict(zip(names, (*cell, value), strict=True))

    def _intervals(self, simulator: Analogues, path: Path) -> Iterator[pd.DataFrame]:
        """Each firm's 80% interval for each ratio."""
        firm_ids, ratios = simulator.firms["firm_id"], of_kind(self.measures, "ratio")
        chosen = at_most(np.arange(len(firm_ids)), _MOST_INTERVAL_FIRMS, self.settings.seed)
        projector = Projector(simulator.of_firms(chosen), None)
        years = [
            year
            for lean, draws in _DRAWS_BY_LEAN.items()
            for year in projector.project(path, ratios, draws, lean)
        ]
        for horizon in path.rows["horizon"]:
            for name in ratios:
                by_draw = np.concatenate([year[name] for year in years if year.horizon == horizon])
                # Only a cover can be missing from a draw: with no interest it is infinite.
                ordered = np.sort(np.where(np.isnan(by_draw), np.inf, by_draw), axis=0)
                lowest, highest = ordered[_OUTSIDE - 1], ordered[-_OUTSIDE]
                ranks = (ordered == lowest).sum(axis=0) + 1
                inside = (ordered[_OUTSIDE - 1 : -_OUTSIDE] == lowest).sum(axis=0)
                yield pd.DataFrame({"firm_id": firm_ids.array[chosen]}).assign(
                    lowest=lowest,
                    highest=highest,
                    share_if_tied=inside / ranks,
                    horizon=horizon,
                    indicator=name,
                )


def _hashes_by_year(rows: pd.DataFrame) -> pd.Series:
    """For each fiscal year, a number that changes when any of its rows does."""
    hashes = hash_pandas_object(rows, index=False)
    return hashes.groupby(rows["fiscal_year"]).sum()


def _default_rate(first: float, second: float) -> dict[str, Any]:
    """The forecast of the two-year default rate, from each year's rate among firms still there."""
    return {"horizon": 2, "indicator": "default_rate", "predicted": 1 - (1 - first) * (1 - second)}
