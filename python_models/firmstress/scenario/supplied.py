"""Coefficients that the user supplies in place of estimated ones."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from firmstress.scenario.equations import ALL_SECTORS, SPECIFICATIONS
from firmstress.scenario.regressions import SCHEMA
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import stack
from firmstress.warehouse.names import match_key

# Accepted, since released inputs may hold them. `run_coverage` says that nothing reads them.
_RETIRED = ("equity", "other_result")


def with_supplied(
    estimated: pa.Table, supplied: pd.DataFrame, firms: pd.DataFrame, winsor_share: float
) -> pa.Table:
    """Replace each estimated equation that the user supplied with the supplied one, whole.

    The current `firms` stand in for an estimation sample, and give each lag its limits and median.
    """
    supplied = supplied[~supplied["equation"].isin(_RETIRED)]
    if supplied.empty:
        return estimated
    rows = supplied.sort_values(["source_file", "source_row"]).fillna({"sector": ALL_SECTORS})
    sectors = set(firms["sector"])
    spellings = {match_key(sector): sector for sector in (ALL_SECTORS, *sorted(sectors))}
    rows["sector"] = [
        name if name in sectors else spellings.get(match_key(name), name) for name in rows["sector"]
    ]
    _check(rows, sectors)
    lags = {t: firms[t.removeprefix("lag_")] for t in set(rows["term"]) if t.startswith("lag_")}
    for column, share in (
        ("lower_limit", winsor_share),
        ("upper_limit", 1 - winsor_share),
        ("median", 0.5),
    ):
        rows[column] = rows["term"].map({t: lag.quantile(share) for t, lag in lags.items()})
    # With one year of statements no firm has a growth rate, and all are flagged as lacking lags.
    rows["median"] = rows["median"].astype(float).fillna(0)
    rows = rows.assign(is_supplied=True, is_reference=False)
    is_replaced = pc.is_in(estimated["equation"], pa.array(rows["equation"], pa.string()))
    kept = estimated.filter(pc.invert(is_replaced))
    return pa.concat_tables([kept, stack([rows], SCHEMA)])


def _check(rows: pd.DataFrame, sectors: set[str]) -> None:
    keys = list(zip(rows["equation"], rows["term"], rows["sector"], strict=True))
    for at, row in enumerate(rows.to_dict("records")):
        equation, term, sector = keys[at]
        specification = SPECIFICATIONS.get(equation)
        terms = (*specification.common_terms, *specification.sector_terms) if specification else ()
        faults = {
            f"'{equation}' is no equation. Use one of: {', '.join(SPECIFICATIONS)}": not terms,
            f"{equation} has no term '{term}'. Use one of: {', '.join(terms)}": term not in terms,
            "the estimate is empty. Fill it in, or remove the row": pd.isna(row["estimate"]),
            f"{term} is given twice. Keep one row": keys[at] in keys[:at],
            f"no firm is in the sector '{sector}'. Use one of: {', '.join(sorted(sectors))}": (
                sector not in sectors | {ALL_SECTORS}
            ),
            f"{term} has no value for the other sectors. Add a row with an empty sector": (
                (equation, term, ALL_SECTORS) not in keys
            ),
        }
        for fault in filter(faults.get, faults):
            raise UserError(f"{row['source_file']}, row {row['source_row']}: {fault}.")
