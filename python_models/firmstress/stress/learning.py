"""Learns the donors and slopes of the draws, or says why the expected path is the headline."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.scenario.equations import ALL_SECTORS
from firmstress.scenario.reference import in_sectors_of
from firmstress.scenario.regressions import MIN_YEARS
from firmstress.stress.donors import Donors
from firmstress.stress.saving import SavedSlopes
from firmstress.stress.slopes import GDP, Slopes
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_SCHEMA = pa.schema(
    {
        "donors": pa.binary(),
        "firm_years": pa.int64(),
        "slopes": nested(
            dict.fromkeys(["channel", "variable", "sector"], pa.string())
            | dict.fromkeys(["estimate", "margin_of_error"], pa.float64())
        ),
        "is_reference": pa.bool_(),
        "frozen_in_year": pa.int32(),
        "saved_part": pa.string(),
        "problem": pa.string(),
    }
)


def learn_donors(
    past: pd.DataFrame,
    firms: pd.DataFrame,
    history: pd.DataFrame,
    coefficients: pd.DataFrame,
    settings: Settings,
    frozen: Slopes | None = None,
) -> tuple[Donors, Slopes]:
    """Learn the donors for the draws, or raise `NotEstimableError` with what to supply.

    `coefficients` are the rows of `scenario_equations`, of which only supplied ones count. Also
    returns the slopes as they were before those.
    """
    if settings.stress_draws == 0:
        raise NotEstimableError("Supply a stress_draws above 0.")
    supplied = coefficients[coefficients["is_supplied"]]
    if ((supplied["equation"] != "sales") | (supplied["term"] != GDP)).any():
        raise NotEstimableError(
            "The supplied coefficients set more than the slope of sales on GDP. Supply only that "
            "slope to keep the draws."
        )
    donors = Donors.learn(past, firms, history, settings, frozen)
    own, sales = donors.slopes, donors.slopes.channels.get("sales")
    # Otherwise a recession would leave the draws untouched.
    if (len(supplied) or GDP in own.ordinary) and not (sales and GDP in sales.variables):
        raise NotEstimableError(
            f"Supply gdp_growth in macro for {MIN_YEARS} years that the statements cover."
        )
    if supplied.empty:
        return donors, own
    by_sector = dict(zip(supplied["sector"], supplied["estimate"], strict=True))
    return replace(donors, slopes=own.model_copy(update={"by_sector": by_sector})), own


def donors_table(
    past: pd.DataFrame,
    firms: pd.DataFrame,
    history: pd.DataFrame,
    coefficients: pd.DataFrame,
    reference: pd.DataFrame,
    settings: Settings,
    frozen: SavedSlopes | None = None,
    is_synthetic: bool = False,
) -> pa.Table:
    """Learn the donors, and return one row with them or the `problem` that prevents draws.

    Without `frozen` slopes or a history of GDP, the slopes on it come from the seed `reference`.
    """
    approved = frozen.slopes if frozen else None
    job = partial(learn_donors, past, firms, history, coefficients, settings, approved)
    try:
        ((donors, own),) = run_jobs("donors", [job], settings, stay_local=True)
    except NotEstimableError as problem:
        return records([{"problem": str(problem)}], _SCHEMA)
    borrowed = coefficients[coefficients["is_reference"] & (coefficients["term"] == GDP)]
    is_reference = len(borrowed) > 0 and GDP not in own.ordinary
    if is_reference:
        ordinary_growth = borrowed["median"].iloc[0]
        rows = in_sectors_of(firms, reference)
        donors = replace(donors, slopes=donors.slopes.borrowing(rows, ordinary_growth))
    slopes = _rows(donors.slopes)
    if coefficients["is_supplied"].any():
        slopes.loc[
            (slopes["channel"] == "sales") & (slopes["variable"] == GDP), "margin_of_error"
        ] = None
    row = {"donors": donors.to_bytes(), "firm_years": donors.count, "slopes": slopes}
    if frozen:
        row["frozen_in_year"] = frozen.last_year
    # Slopes without GDP are not saved, as they would leave a later build blind to a recession.
    elif GDP in own.ordinary:
        saved = SavedSlopes(slopes=own, last_year=int(firms["fiscal_year"].max()))
        row["saved_part"] = saved.to_text(is_synthetic)
    return records([row | {"is_reference": is_reference}], _SCHEMA)


def _rows(slopes: Slopes) -> pd.DataFrame:
    rows = [
        (name, variable, sector, estimate, channel.reach * np.sqrt(channel.covariance[at][at]))
        for name, channel in slopes.channels.items()
        for at, variable in enumerate(channel.variables)
        for sector, estimate in (
            slopes.by_sector
            if (name, variable) == ("sales", GDP)
            else {ALL_SECTORS: channel.slopes[at]}
        ).items()
    ]
    return pd.DataFrame(
        rows, columns=[field.name for field in _SCHEMA.field("slopes").type.value_type]
    )
