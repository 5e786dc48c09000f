"""Learns the donors and slopes of the draws, or says why the expected path is the headline."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from firmstress.scenario.equations import ALL_SECTORS
from firmstress.scenario.reference import in_sectors_of
from firmstress.scenario.regressions import MIN_YEARS
from firmstress.stress.donors import Donors
from firmstress.stress.slopes import GDP, Slopes
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.settings import Settings

_SCHEMA = pa.schema(
    {
        "donors": pa.binary(),
        "firm_years": pa.int64(),
        "slopes": nested(
            dict.fromkeys(["channel", "variable", "sector"], pa.string())
            | dict.fromkeys(["estimate", "margin_of_error"], pa.float64())
        ),
        "is_reference": pa.bool_(),
        "problem": pa.string(),
    }
)


def learn_donors(
    past: pd.DataFrame,
    firms: pd.DataFrame,
    history: pd.DataFrame,
    coefficients: pd.DataFrame,
    settings: Settings,
) -> Donors:
    """Learn the donors for the draws, or raise `NotEstimableError` with what to supply.

    `coefficients` are the rows of `scenario_equations`, of which only supplied ones count.
    """
    if settings.stress_draws == 0:
        raise NotEstimableError("Supply a stress_draws above 0.")
    supplied = coefficients[coefficients["is_supplied"]]
    if ((supplied["equation"] != "sales") | (supplied["term"] != GDP)).any():
        raise NotEstimableError(
            "The supplied coefficients set more than the slope of sales on GDP. Supply only that "
            "slope to keep the draws."
        )
    with threadpool_limits(1):
        donors = Donors.learn(past, firms, history, settings)
    sales = donors.slopes.channels.get("sales")
    # Otherwise a recession would leave the draws untouched.
    if (len(supplied) or GDP in donors.slopes.ordinary) and not (sales and GDP in sales.variables):
        raise NotEstimableError(
            f"Supply gdp_growth in macro for {MIN_YEARS} years that the statements cover."
        )
    if supplied.empty:
        return donors
    by_sector = dict(zip(supplied["sector"], supplied["estimate"], strict=True))
    return replace(donors, slopes=donors.slopes.model_copy(update={"by_sector": by_sector}))


def donors_table(
    past: pd.DataFrame,
    firms: pd.DataFrame,
    history: pd.DataFrame,
    coefficients: pd.DataFrame,
    reference: pd.DataFrame,
    settings: Settings,
) -> pa.Table:
    """Learn the donors, and return one row with them or the `problem` that prevents draws.

    Without a history of GDP, the slopes on it come from the seed `reference`.
    """
    try:
        donors = learn_donors(past, firms, history, coefficients, settings)
    except NotEstimableError as problem:
        return records([{"problem": str(problem)}], _SCHEMA)
    borrowed = coefficients[coefficients["is_reference"] & (coefficients["term"] == GDP)]
    is_reference = len(borrowed) > 0 and GDP not in donors.slopes.ordinary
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
