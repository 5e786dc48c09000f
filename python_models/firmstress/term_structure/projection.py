"""Projects the median PD under each scenario, and under each of its variables alone."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.term_structure.economy import Economy
from firmstress.term_structure.macro import Macro
from firmstress.term_structure.model import IntensityModel
from firmstress.term_structure.simulation import MacroPath, Tally
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats, nested, records
from firmstress.warehouse.settings import Settings

_WHOLE = "scenario"
_NUMBER, _TEXT = pa.float64(), pa.string()
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(["basis", "scenario", "variant", "problem"], _TEXT),
        "variables": pa.list_(_TEXT),
        "groups": nested(
            {"country": _TEXT, "sector": _TEXT, "horizon_months": pa.int32(), "firms": pa.int64()}
            | dict.fromkeys(
                ["median_pd", "median_pd_p5", "median_pd_p95", "mean_pd", "debt_weighted_pd"],
                _NUMBER,
            )
        ),
        "firms": nested({"firm_id": _TEXT, "horizon_months": pa.int32(), "pd": _NUMBER}),
    }
)


def project_pds(
    panel: DuckDBPyRelation,
    models: Mapping[str, str],
    macro: pd.DataFrame,
    years: Mapping[str, int],
    start_year: int,
    settings: Settings,
    kept_as: str | None = None,
) -> pa.Table:
    """Project PDs through each scenario: a row per basis, scenario and variant.

    `models` are as saved, and `years` is by scenario. Work is kept for reuse under `kept_as`.
    """
    rows: list[dict[str, Any]] = []
    for basis, saved in sorted(models.items()):
        model = IntensityModel.model_validate_json(saved)
        own = panel.filter(f"basis = '{basis}'")
        economy = Economy(basis, own, model, macro, start_year, settings, kept_as)
        try:
            rows += [{"basis": basis} | row for row in _project(economy, years, settings)]
        except NotEstimableError as problem:
            rows.append({"basis": basis, "problem": str(problem)})
    return records(rows, _SCHEMA)


def _project(
    economy: Economy, years: Mapping[str, int], settings: Settings
) -> Iterator[dict[str, Any]]:
    macros, steps_per_year = economy.macros, economy.model.steps_per_year
    paths = dict(_variants(macros, years, steps_per_year))
    if not paths:
        raise NotEstimableError(
            "Supply current firms, and a scenario with a whole path for any of "
            f"{', '.join(settings.risk_factor_variables)}, whose history is in macro."
        )
    groups = _groups(economy.firms)
    distinct = {path.key: path for path in paths.values()}
    simulated = economy.simulate(list(distinct.values()), list(groups.values()))
    tallies = dict(zip(distinct, simulated, strict=True))
    for (scenario, variant), path in paths.items():
        parts = tallies[path.key]
        tally = Tally(
            np.concatenate([p.medians for p in parts], axis=2),
            np.sum([p.sums for p in parts], axis=0),
        )
        if path.is_variant:
            whole = paths[scenario, _WHOLE]
            gain = _gain_from_all_simulations(tallies[whole.key], parts)
            tally.medians *= gain[:: path.steps.step]
        months = np.array(path.steps) * 12 // steps_per_year
        by_group, by_firm = _summarise(tally, months, economy.firms, groups)
        yield {
            "scenario": scenario,
            "variant": variant,
            "variables": sorted({name for macro in macros.values() for name in macro.columns}),
            "groups": by_group,
            "firms": by_firm if variant == _WHOLE else None,
        }


def _gain_from_all_simulations(whole: Sequence[Tally], variant: Sequence[Tally]) -> Floats:
    """The scenario's median over its median in the variant's simulations, by step and group."""
    shared = [a.medians[:, :, : b.simulations] for a, b in zip(whole, variant, strict=True)]
    everywhere, there = (
        np.concatenate(each, axis=2).mean(axis=2, keepdims=True)
        for each in ([part.medians for part in whole], shared)
    )
    return np.asarray(np.divide(everywhere, there, out=np.ones_like(there), where=there > 0))


def _variants(
    macros: Mapping[str, Macro], years: Mapping[str, int], steps_per_year: int
) -> Iterator[tuple[tuple[str, str], MacroPath]]:
    for scenario, count in sorted(years.items()):
        paths = {country: macro.path(scenario, count) for country, macro in macros.items()}
        starts = {country: macro.benchmark(count) for country, macro in macros.items()}
        is_mentioned = any(macro.is_moved_by(scenario) for macro in macros.values())
        if not is_mentioned or any(each.isna().any(axis=None) for each in paths.values()):
            continue
        variants = {_WHOLE: paths}
        if not any(each.isna().any(axis=None) for each in starts.values()):
            variants["benchmark"] = starts
            moved = {
                n for c, path in paths.items() for n in path if not path[n].equals(starts[c][n])
            }
            for name in sorted(map(str, moved)):
                variants[name] = {
                    c: s.assign(**{name: paths[c][name]}) if name in s else s
                    for c, s in starts.items()
                }
        for variant, by_country in variants.items():
            steps = range(0, count * steps_per_year + 1, 1 if variant == _WHOLE else steps_per_year)
            changes = {country: path.to_numpy(float) for country, path in by_country.items()}
            yield (scenario, variant), MacroPath(changes, steps, variant != _WHOLE)


def _groups(firms: pd.DataFrame) -> dict[tuple[str, str], Integers]:
    """The positions of each country's and sector's firms. One country is given only as `all`."""
    countries = [firms["country"]] * (firms["country"].nunique() > 1)
    everyone = pd.Series("all", index=firms.index)
    return {
        key: np.asarray(members)
        for country in (everyone, *countries)
        for sector in (everyone, firms["sector"])
        for key, members in _positions(country, sector).items()
    }


def _positions(country: pd.Series, sector: pd.Series) -> dict[Any, Any]:
    return pd.DataFrame({"c": country, "s": sector}).groupby(["c", "s"]).indices


def _summarise(
    tally: Tally, months: Integers, firms: pd.DataFrame, groups: Mapping[tuple[str, str], Integers]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    means = tally.sums / tally.simulations
    debt = np.nan_to_num(floats(firms["financial_debt"])).clip(0)
    lower, upper = np.quantile(tally.medians, [0.05, 0.95], axis=2)
    members = list(groups.values())
    keys = pd.DataFrame(list(groups), columns=["country", "sector"])
    by_group = keys.loc[keys.index.repeat(len(months))].assign(
        horizon_months=np.tile(months, len(groups)),
        firms=np.repeat([len(each) for each in members], len(months)),
        median_pd=tally.medians.mean(axis=2).T.ravel(),
        median_pd_p5=lower.T.ravel(),
        median_pd_p95=upper.T.ravel(),
        mean_pd=np.concatenate([means[:, each].mean(axis=1) for each in members]),
        debt_weighted_pd=np.concatenate(
            [means[:, each] @ debt[each] / (debt[each].sum() or np.nan) for each in members]
        ),
    )
    by_firm = {
        "firm_id": firms["firm_id"].repeat(len(months)).array,
        "horizon_months": np.tile(months, len(firms)),
        "pd": means.T.ravel(),
    }
    return by_group, pd.DataFrame(by_firm)
