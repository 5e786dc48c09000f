"""Fits the forward intensities on each basis, or takes them from the frozen models."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.term_structure.model import BASES, IntensityModel
from firmstress.term_structure.saving import BasisFit, Intensities
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_FOLLOWED = ("steps_followed", "steps_exits_followed")
_TEXT = pa.string()
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(["basis", "problem", "fit", "model", "saved_part"], _TEXT),
        "is_frozen": pa.bool_(),
        # The factors that a frozen model reads, and that no row has.
        "absent_factors": pa.list_(_TEXT),
        "has_other_exits": pa.bool_(),
        "observed_months": pa.int32(),
        "coefficients": nested(
            {"event": _TEXT, "term": _TEXT, "horizon_months": pa.int32(), "estimate": pa.float64()}
        ),
    }
)


def gather_intensities(
    panel: DuckDBPyRelation, frozen: DuckDBPyRelation, is_synthetic: bool, settings: Settings
) -> pa.Table:
    """A row per basis, with its frozen or fitted model, or its `problem`."""
    present = {name for (name,) in panel.select("basis").distinct().fetchall()}
    part = Intensities.frozen_in(frozen, is_synthetic) if present else None
    fits = {name: fit for name, fit in part.bases.items() if name in present} if part else {}
    rows = {
        name: {"is_frozen": True, "absent_factors": _absent_factors(panel, name, fit.model)}
        for name, fit in fits.items()
    }
    for name, found in _fit_bases(panel, [n for n in BASES if n not in fits], settings).items():
        if isinstance(found, str):
            rows[name] = {"is_frozen": False, "problem": found}
        else:
            fits[name], rows[name] = found, {"is_frozen": False}
    described = [
        {"basis": name} | rows[name] | (_describe(fits[name]) if name in fits else {})
        for name in BASES
    ]
    if fits:
        described[0]["saved_part"] = Intensities(bases=fits).to_text(is_synthetic)
    return records(described, _SCHEMA)


def _fit_bases(
    panel: DuckDBPyRelation, names: list[str], settings: Settings
) -> dict[str, BasisFit | str]:
    """Each basis's fit, or the reason that there is none."""
    labelled = {name: _labelled_rows(panel, name) for name in names}
    jobs = [
        partial(_fit, name, rows, settings.winsor_share, is_earlier)
        for name, rows in labelled.items()
        for is_earlier in (False, True)
    ]
    results = iter(run_jobs("intensities", jobs, settings))
    found: dict[str, BasisFit | str] = {}
    for name, rows in labelled.items():
        model, earlier = next(results), next(results)
        tested = rows.loc[rows["steps_before_test"] <= 0, "period"]
        if isinstance(model, str):
            found[name] = model
        elif isinstance(earlier, str) or tested.empty:
            found[name] = BasisFit(model=model)
        else:
            found[name] = BasisFit(model=model, earlier=earlier, first_tested_period=tested.min())
    return found


def _labelled_rows(panel: DuckDBPyRelation, basis: str) -> pd.DataFrame:
    steps = ["steps_to_default", "steps_to_exit", "steps_before_test", *_FOLLOWED]
    rows = panel.filter(f"basis = '{basis}' and is_labelled")
    rows = rows.select("firm_id", "period", *steps, *BASES[basis].directions)
    table = rows.order("firm_id, period").to_arrow_table()
    return pd.DataFrame(table.to_pandas(self_destruct=True, split_blocks=True))


def _fit(
    basis: str, rows: pd.DataFrame, winsor_share: float, is_earlier: bool
) -> IntensityModel | str:
    """Fit on all outcomes, or on those before the test years. Text says why that cannot be done."""
    if is_earlier:
        before = rows["steps_before_test"].fillna(0)
        rows = rows.assign(**{name: rows[name].clip(upper=before) for name in _FOLLOWED})
    try:
        return IntensityModel.fit(rows, BASES[basis], winsor_share)
    except NotEstimableError as problem:
        return str(problem)


def _absent_factors(panel: DuckDBPyRelation, basis: str, model: IntensityModel) -> list[str]:
    names = list(model.features.scalings)
    counts = ", ".join(["count(*)", *(f'count("{name}")' for name in names)])
    ((_, *known),) = panel.filter(f"basis = '{basis}'").aggregate(counts).fetchall()
    return [name for name, count in zip(names, known, strict=True) if not count]


def _describe(fit: BasisFit) -> dict[str, Any]:
    model = fit.model
    return {
        "fit": fit.model_dump_json(),
        "model": model.model_dump_json(),
        "has_other_exits": model.other_exit is not None,
        "observed_months": 12 * model.observed_steps // model.steps_per_year,
        "coefficients": _coefficients(model),
    }


def _coefficients(model: IntensityModel) -> pd.DataFrame:
    features = model.features
    terms = ["constant", *features.scalings, *(f"{name}_missing" for name in features.flagged)]
    months = 12 * np.arange(1, len(model.default) + 1) // model.steps_per_year
    return pd.concat(
        pd.DataFrame(curves, columns=terms)
        .assign(horizon_months=months, event=event)
        .melt(["horizon_months", "event"], var_name="term", value_name="estimate")
        for event, curves in (("default", model.default), ("other_exit", model.other_exit))
        if curves is not None
    )
