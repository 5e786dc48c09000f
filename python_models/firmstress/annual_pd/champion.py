"""Gathers every annual PD model, fitted, frozen or the reference, and names the champion."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy.special import logit

from firmstress import __version__
from firmstress.annual_pd import reference
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.monotone import MONOTONE
from firmstress.annual_pd.panels import ORDER, in_batches, only, training_sample
from firmstress.annual_pd.reference import REFERENCE
from firmstress.annual_pd.saving import Card, SavedModel
from firmstress.annual_pd.scoring import inputs_of, log_odds_of_all
from firmstress.annual_pd.training import Trained, average_of_best, from_table
from firmstress.estimators.calibration import probability, shift_to_rate
from firmstress.estimators.metrics import auc, log_score
from firmstress.estimators.order_statistics import at_places
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import Floats, floats, records
from firmstress.warehouse.setting_types import Definition
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

AVERAGE = "average"
_KEYS = ["firm_id", "fiscal_year"]
_QUANTILES = (np.arange(1000) + 0.5) / 1000

_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "is_champion": pa.bool_(),
        "threshold": pa.float64(),
        "long_run_shift": pa.float64(),
        "members": pa.list_(pa.string()),
        "features": pa.list_(pa.string()),
        "held_out_auc": pa.float64(),
        "saved_model": pa.string(),
        "held_out_pd": pa.list_(pa.float64()),
        "frozen_pd_quantiles": pa.list_(pa.float64()),
        "cautions": pa.list_(pa.string()),
        "problem": pa.string(),
    }
)


@dataclass(frozen=True)
class Scope:
    """What this run counts as a default, and whether its data is synthetic."""

    definition: Definition
    is_synthetic: bool


@dataclass(frozen=True)
class _Entry:
    saved: SavedModel
    # For the rows whose mean PD a long-run rate would set.
    log_odds: Floats
    cautions: list[str] = field(default_factory=list)


def gather_models(
    fits: pd.DataFrame,
    frozen: pd.DataFrame,
    panel: DuckDBPyRelation,
    scope: Scope,
    settings: Settings,
) -> pa.Table:
    """A row per fitted, averaged, frozen or reference model, with the champion marked."""
    results = from_table(fits)
    problems = {name: result for name, result in results.items() if isinstance(result, str)}
    trained = {name: result for name, result in results.items() if isinstance(result, Trained)}
    entries = _fitted(trained, training_sample(panel), scope, settings) if trained else {}
    if settings.frozen_models is None:
        rows = only(panel, [*_KEYS, "sample", *reference.SIGNS]).order(ORDER).df()
        if reference.can_rank(rows):
            entries[REFERENCE] = _reference(rows, scope, settings)
        else:
            problems[REFERENCE] = reference.TOO_FEW_RATIOS
    if len(frozen):
        entries |= _frozen(frozen, panel, scope, settings)
    champion = _choose(
        {name: each.saved.card for name, each in entries.items()}, problems, settings
    )

    rows = [{"model": name, "is_champion": False, "problem": why} for name, why in problems.items()]
    rows += [_row(each, name == champion, settings) for name, each in entries.items()]
    return records(rows, _SCHEMA)


def _fitted(
    trained: Mapping[str, Trained], sample: DuckDBPyRelation, scope: Scope, settings: Settings
) -> dict[str, _Entry]:
    training = only(sample.order(ORDER), ["fiscal_year", "outcome"]).df()
    unconstrained = {name: each for name, each in trained.items() if name != MONOTONE}
    if len(unconstrained) > 1:
        trained = {**trained, AVERAGE: average_of_best(unconstrained, training, settings)}
    missing = _missing_shares(sample, {n for each in trained.values() for n in each.model.scalings})
    return {name: _new(name, each, training, missing, scope) for name, each in trained.items()}


def _missing_shares(rows: DuckDBPyRelation, names: Collection[str]) -> dict[str, float]:
    gaps = [f'count_if(coalesce(isnan(cast("{name}" as double)), true))' for name in names]
    count, *counts = rows.aggregate(", ".join(["count(*)", *gaps])).fetchall()[0]
    return {name: each / count for name, each in zip(names, counts, strict=True)}


def _new(
    name: str, trained: Trained, training: pd.DataFrame, missing: Mapping[str, float], scope: Scope
) -> _Entry:
    outcome, log_odds = floats(training["outcome"]), trained.held_out_log_odds
    card = Card(
        name=name,
        is_champion=False,
        definition=scope.definition,
        is_synthetic=scope.is_synthetic,
        package_version=__version__,
        first_year=training["fiscal_year"].min(),
        last_year=training["fiscal_year"].max(),
        firm_years=len(training),
        defaults=int(outcome.sum()),
        held_out_auc=auc(log_odds, outcome),
        held_out_log_score=log_score(log_odds, outcome),
        long_run_default_rate=None,
        missing_shares={each: missing[each] for each in trained.model.scalings},
        pd_quantiles=_quantiles(log_odds),
    )
    return _Entry(SavedModel(card=card, model=trained.model), log_odds)


def _reference(panel: pd.DataFrame, scope: Scope, settings: Settings) -> _Entry:
    # The starting year can be in two samples, and counts once.
    shipped, rows = reference.read_reference(), panel.drop_duplicates(_KEYS)
    log_odds = shipped.model.log_odds(rows)
    card = Card(
        name=REFERENCE,
        is_champion=False,
        definition="insolvency",
        is_synthetic=False,
        package_version=__version__,
        first_year=shipped.first_year,
        last_year=shipped.last_year,
        firm_years=sum(each.firm_years for each in shipped.panels),
        defaults=sum(each.defaults for each in shipped.panels),
        held_out_auc=min(each.auc for each in shipped.panels),
        held_out_log_score=None,
        long_run_default_rate=None,
        missing_shares={name: rows[name].isna().mean() for name in reference.SIGNS},
        pd_quantiles=_quantiles(log_odds),
    )
    cautions = reference.what_would_help(panel[panel["sample"] == "latest"])
    if settings.source == "us_listed":
        cautions.append("It was fitted on these very firms, so its figures here are in sample.")
    if scope.definition != "insolvency" and settings.long_run_default_rate is None:
        cautions.append(f"That level is too low for {scope.definition}, which this run counts.")
    return _Entry(SavedModel(card=card, model=shipped.model), log_odds, cautions)


def _quantiles(log_odds: Floats) -> list[float]:
    return list(at_places(probability(log_odds), _QUANTILES * (len(log_odds) - 1)).tolist())


def _frozen(
    files: pd.DataFrame, panel: DuckDBPyRelation, scope: Scope, settings: Settings
) -> dict[str, _Entry]:
    saved: dict[str, SavedModel] = {}
    for row in files.sort_values("model").to_dict("records"):
        each = SavedModel.model_validate_json(row["saved_model"])
        saved[each.card.name] = each
        if absent := [
            n.removeprefix("input_") for n in each.model.scalings if n not in panel.columns
        ]:
            raise UserError(
                f"{row['source_file']} needs the columns {', '.join(absent)}. Add them to "
                "statements, and name them in 'pd_covariates'. For one that starts with macro_, "
                "set 'macro_covariate'."
            )
    models = {name: each.model for name, each in saved.items()}
    latest = only(panel.filter("sample = 'latest'"), ["firm_id", *inputs_of(models)]).df()
    log_odds: dict[str, Floats] = dict.fromkeys(models, np.empty(0))
    if settings.long_run_default_rate is not None:
        log_odds |= _of_each_firm_year(models, panel, settings)
    return {
        name: _Entry(each, log_odds[name], _cautions(each, latest, scope))
        for name, each in saved.items()
    }


def _of_each_firm_year(
    models: Mapping[str, PdModel], panel: DuckDBPyRelation, settings: Settings
) -> dict[str, Floats]:
    """Each model's log-odds for each firm-year once, though the starting year can be in two."""
    keys = only(panel, _KEYS).order(", ".join(_KEYS)).df()
    parts = [
        run_jobs("scoring", [partial(log_odds_of_all, models, rows)], settings, stay_local=True)[0]
        for rows in in_batches(panel, inputs_of(models))
    ]
    is_first = ~keys.duplicated().to_numpy()
    return {name: np.concatenate([[], *(p.pop(name) for p in parts)])[is_first] for name in models}


def _cautions(saved: SavedModel, latest: pd.DataFrame, scope: Scope) -> list[str]:
    """How the `latest` firms differ from those that a frozen model was fitted on."""
    scalings = saved.model.scalings
    lacking, shifted = [], []
    for name, scaling in scalings.items():
        values = floats(latest[name])
        known = values[~np.isnan(values)]
        if len(known) < len(values) * (0.5 - saved.card.missing_shares[name]):
            lacking.append(name)
        # The reference's ratios have no unit.
        elif (
            len(known)
            and saved.card.name != REFERENCE
            and abs(np.median(scaling.apply(known))) > 1.5
        ):
            shifted.append(name)
    cautions = {
        "It was fitted on synthetic data.": saved.card.is_synthetic and not scope.is_synthetic,
        f"It relies on features that most of these firms lack: {', '.join(lacking)}.": lacking,
        f"The median firm here lies in a tail of the training data for {', '.join(shifted)}: "
        "check that amounts are in the same unit.": shifted,
    }
    return [text for text, on in cautions.items() if on]


def _choose(
    cards: Mapping[str, Card], problems: Mapping[str, str], settings: Settings
) -> str | None:
    """Name the champion among the models in `cards`.

    It is the one that the settings name, or the frozen champion, or the monotone model, or else the
    one with the best held-out log score. The reference stands in only when there is no other.
    """
    named, own = settings.champion, [name for name in cards if name != REFERENCE]
    if named is None:
        return min(
            own,
            key=lambda n: (not cards[n].is_champion, n != MONOTONE, cards[n].held_out_log_score),
            default=REFERENCE if REFERENCE in cards else None,
        )
    if named not in own:
        raise UserError(
            f"Setting 'champion' is '{named}', which this run has no fit of. "
            + problems.get(named, f"Choose one of: {', '.join(own) or 'none'}.")
        )
    return named


def _row(entry: _Entry, is_champion: bool, settings: Settings) -> dict[str, object]:
    rate, card = settings.long_run_default_rate, entry.saved.card
    shift = 0 if rate is None or not len(entry.log_odds) else shift_to_rate(entry.log_odds, rate)
    model = entry.saved.model.shifted(shift) if shift else entry.saved.model
    if shift:
        quantiles = probability(logit(card.pd_quantiles) + shift).tolist()
        card = card.model_copy(update={"long_run_default_rate": rate, "pd_quantiles": quantiles})
    card = card.model_copy(update={"is_champion": is_champion})
    is_frozen, is_borrowed = settings.frozen_models is not None, card.name == REFERENCE
    assumed = [reference.what_is_assumed(card.long_run_default_rate)] * is_borrowed
    return {
        "model": card.name,
        "is_champion": is_champion,
        "threshold": model.threshold,
        "long_run_shift": float(shift),
        "members": [member.name for member in model.members],
        "features": list(model.scalings),
        "held_out_auc": None if is_borrowed else card.held_out_auc,
        "saved_model": SavedModel(card=card, model=model).to_text(),
        "held_out_pd": None if is_frozen or is_borrowed else probability(entry.log_odds + shift),
        "frozen_pd_quantiles": card.pd_quantiles if is_frozen else None,
        "cautions": assumed + entry.cautions,
    }
