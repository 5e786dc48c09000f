"""Runs the stress test from past years, on what was known then and the macro path that followed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.default_risk.features import IN_DEFAULT, Feature
from firmstress.default_risk.learners import CLASSIFIERS
from firmstress.default_risk.learning import TRAINING_SAMPLE
from firmstress.default_risk.model import PdModel
from firmstress.default_risk.panels import read_catalogue, with_covariates
from firmstress.default_risk.sampling import backtest_window
from firmstress.default_risk.training import ranked_examples, ranked_features, train
from firmstress.frames import stack
from firmstress.settings import Settings
from firmstress.stress.draws import PERCENTILES
from firmstress.stress.equations import equations_from_table
from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector, Scoring
from firmstress.stress.regressions import fit_equations
from firmstress.stress.residuals import Residuals
from firmstress.stress.setup import is_absorbing, of_kind, scoring_for, simulated_firms
from firmstress.stress.simulation import Simulator
from firmstress.workers import run_jobs

_YEARS = 2
_PRINTED = {"borrowing_rule": "printed", "debt_regression_weight": 0.5, "stress_draws": 0}
_SCHEMA = pa.schema(
    {
        "origin": pa.int32(),
        "horizon": pa.int32(),
        "forecast": pa.string(),
        "indicator": pa.string(),
        "percentile": pa.int32(),
        "predicted": pa.float64(),
        "observed": pa.float64(),
        "firms": pa.int64(),
    }
)


@dataclass(frozen=True)
class Backtest:
    firms: pd.DataFrame
    regression_panel: pd.DataFrame
    # A row per firm-year, with next year's outcome where it is known.
    pd_panel: pd.DataFrame
    history: pd.DataFrame
    catalogue: Sequence[Feature]
    ratios: dict[str, str]
    is_absorbing: bool
    settings: Settings

    @classmethod
    def read(cls, tables: Mapping[str, DuckDBPyRelation]) -> Self:
        settings = Settings.from_relation(tables["settings"])
        panel = tables["pd_panel"].filter("sample != 'latest' or outcome is null")
        catalogue = read_catalogue(tables["pd_catalogue"])
        unused = {each.name for each in catalogue} - set(ranked_features(catalogue, settings))
        return cls(
            simulated_firms(tables["stress_origins"]),
            tables["stress_regression_panel"].order("firm_id, fiscal_year").df(),
            with_covariates(panel.order("firm_id, fiscal_year"), settings, unused),
            tables["stress_history"].df().set_index("year"),
            catalogue,
            of_kind(tables["stress_measures"].df(), "ratio"),
            is_absorbing(tables["run_scope"]),
            settings,
        )

    def run(self) -> pa.Table:
        origins = sorted(set(self.firms["fiscal_year"]))[:-1]
        jobs = [partial(self.from_origin, origin) for origin in origins]
        return stack(run_jobs("backtest", jobs, self.settings), _SCHEMA)

    def from_origin(self, origin: int) -> pd.DataFrame:
        is_known = self.regression_panel["fiscal_year"] <= origin
        known = backtest_window(self.regression_panel, is_known, self.settings.seed)
        equations = equations_from_table(fit_equations(known, self.settings).to_pandas())
        path = self._path_after(origin, any("credit_boom" in e.terms for e in equations.values()))
        if "sales" not in equations or path.rows.empty:
            return pd.DataFrame()
        firms = self.firms[self.firms["fiscal_year"] == origin]
        start = self.pd_panel[self.pd_panel["fiscal_year"] == origin]
        scoring = scoring_for(firms, start, self._model(origin), self.catalogue, self.is_absorbing)
        residuals = Residuals.of(known, equations, self.settings.winsor_share)
        papers = {name: each for name, each in equations.items() if name != "market_value"}
        printed = Simulator(firms, papers, self.settings.model_copy(update=_PRINTED))
        configured = Simulator(firms, equations, self.settings, residuals)
        projectors = {
            "configured": Projector(configured, scoring).for_totals(),
            "printed": Projector(printed, scoring),
        }
        rows = [
            row | {"forecast": name}
            for name, projector in projectors.items()
            for row in self._compare(projector, path, origin)
        ]
        rows += [row | {"forecast": "no_change"} for row in self._unchanged(firms, rows, origin)]
        if scoring is not None:
            rate = self._rate_on_real_accounts(scoring, origin)
            rows += [
                row | {"forecast": "real_accounts", "predicted": rate}
                for row in rows
                if (row["forecast"], row["indicator"]) == ("configured", "default_rate")
            ]
        return pd.DataFrame(rows).assign(origin=origin)

    def _rate_on_real_accounts(self, scoring: Scoring, origin: int) -> float:
        """What a perfect simulation would give, which leaves only the PD model's error."""
        later = self.pd_panel[self.pd_panel["fiscal_year"] == origin + 1]
        later = later[later["firm_id"].isin(scoring.start["firm_id"])]
        sound = later[later[IN_DEFAULT].ne(True).fillna(True)]
        first, second = (pd.Series(scoring.model.predict(r)).mean() for r in (scoring.start, sound))
        return float(1 - (1 - first) * (1 - second))

    def _path_after(self, origin: int, needs_boom: bool) -> Path:
        years = self.history.reindex(range(origin, origin + _YEARS + 1)).astype(float)
        start, ahead = years.iloc[0], years.iloc[1:]
        rows = ahead[["gdp_growth", "credit_boom", "macro_covariate"]].assign(
            horizon=range(1, _YEARS + 1),
            # As in a scenario, a variable that is not given stays at its start.
            stock_return=ahead["stock_return"].fillna(0),
            policy_rate_change=(ahead["policy_rate"] - start["policy_rate"]).fillna(0),
            credit_spread_change=(ahead["credit_spread"] - start["credit_spread"]).fillna(0),
            exchange_rate_change=(ahead["exchange_rate"] / start["exchange_rate"] - 1).fillna(0),
        )
        is_whole = rows["gdp_growth"].notna() & (rows["credit_boom"].notna() | (not needs_boom))
        return Path(rows[is_whole.cummin()])

    def _model(self, origin: int) -> PdModel | None:
        """The outcome of the origin's own accounts was not yet known."""
        is_known = (self.pd_panel["fiscal_year"] < origin) & self.pd_panel["outcome"].notna()
        rows = backtest_window(self.pd_panel, is_known, self.settings.seed)
        name = self.settings.backtest_model
        trained = train(
            {name: CLASSIFIERS[name]},
            rows.assign(sample=TRAINING_SAMPLE),
            ranked_examples(self.catalogue, self.settings),
            self.settings,
        )[name]
        return None if isinstance(trained, str) else trained.model

    def _compare(self, projector: Projector, path: Path, origin: int) -> Iterator[dict[str, Any]]:
        firms = projector.simulator.firms
        later = {h: self._later(firms, origin + h) for h in path.rows["horizon"]}
        found: dict[tuple[int, str], list[np.ndarray]] = {}
        two_year_pds = []
        for year in projector.years(path, self.ratios):
            horizon = year["horizon"].iloc[0]
            for name in self.ratios:
                by_draw = year[name].to_numpy().reshape(-1, len(firms))
                kept = by_draw[:, later[horizon][name].notna().to_numpy()]
                if np.isfinite(kept).any(axis=1).all():
                    quantiles = np.nanpercentile(kept, PERCENTILES, axis=1).T
                    found.setdefault((horizon, name), []).extend(quantiles)
            if horizon == 1 and "pd" in year:
                two_year_pds += year.groupby("draw")["cumulative_pd"].mean().tolist()
        for (horizon, name), quantiles_by_draw in found.items():
            observed = later[horizon][name].dropna()
            for percentile, value in zip(PERCENTILES, np.mean(quantiles_by_draw, 0), strict=True):
                yield {
                    "horizon": horizon,
                    "indicator": name,
                    "percentile": percentile,
                    "predicted": value,
                    "observed": observed.quantile(percentile / 100),
                    "firms": len(observed),
                }
        rate = self._two_year_rate(origin, firms["firm_id"])
        if two_year_pds and not np.isnan(rate):
            yield {
                "horizon": 2,
                "indicator": "default_rate",
                "predicted": np.mean(two_year_pds),
                "observed": rate,
                "firms": len(firms),
            }

    def _unchanged(
        self, firms: pd.DataFrame, rows: list[dict[str, Any]], origin: int
    ) -> Iterator[dict[str, Any]]:
        later = {h: self._later(firms, origin + h) for h in range(1, _YEARS + 1)}
        for row in [each for each in rows if each["forecast"] == "configured"]:
            name = row["indicator"]
            if name == "default_rate":
                yield row | {"predicted": self._two_year_rate(origin - 2)}
            else:
                compared = firms.loc[later[row["horizon"]][name].notna().to_numpy(), name]
                yield row | {"predicted": compared.quantile(row["percentile"] / 100)}

    def _later(self, firms: pd.DataFrame, year: int) -> pd.DataFrame:
        """The same firms in a later year, with gaps where either year lacks the ratio."""
        rows = self.firms.loc[self.firms["fiscal_year"] == year, ["firm_id", *self.ratios]]
        later = rows.set_index("firm_id").reindex(firms["firm_id"])
        return later.where(firms[list(self.ratios)].notna().to_numpy())

    def _two_year_rate(self, year: int, firm_ids: pd.Series | None = None) -> float:
        """Kaplan and Meier's estimate: a firm that leaves counts only while it is seen."""
        first, second = (
            self.pd_panel.loc[self.pd_panel["fiscal_year"] == each, ["firm_id", "outcome"]]
            .dropna()
            .set_index("firm_id")["outcome"]
            .astype(float)
            for each in (year, year + 1)
        )
        first = first if firm_ids is None else first[first.index.isin(firm_ids)]
        second = second[second.index.isin(first.index[first == 0])]
        return float(1 - (1 - first.mean()) * (1 - second.mean()))
