"""The monthly models as they are saved and frozen, with all else that was learned for them."""

from typing import Any, ClassVar, NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.fitting import FITS_SCHEMA
from firmstress.monthly_pd.specifications import REGISTRY, CellModel
from firmstress.warehouse.frames import records
from firmstress.warehouse.parts import Part
from firmstress.warehouse.settings import Settings

_Table = list[dict[str, str | float | None]]
# The settings that a model was fitted with, and that a run must share to use it.
_SETTINGS = {"monthly_link", "monthly_split", "monthly_outlier_share"}
_TEXT, _NUMBER = pa.string(), pa.float64()
_FROZEN_SCHEMA = pa.schema(
    {
        "seed": pa.int64(),
        "last_period": pa.int32(),
        "quoted_model": _TEXT,
        "limits": pa.map_(_TEXT, pa.list_(_NUMBER)),
        "means": pa.map_(_TEXT, _NUMBER),
        "median_leverage": _NUMBER,
        "long_run_rates": pa.map_(_TEXT, _NUMBER),
        "fits": pa.list_(pa.struct(FITS_SCHEMA)),
    }
)


class _SavedFit(CellModel, frozen=True):
    """A row of `monthly_pd_models`."""

    measure: str
    model: str
    pseudo_r_squared: float
    coefficients: _Table
    single_factors: _Table | None
    tests: _Table | None


class MonthlyModels(Part, frozen=True):
    name: ClassVar[str] = "monthly_pd"
    settings: dict[str, str | float]
    # It decides which firms were trained on.
    seed: int
    # The last month of the registry that the models were fitted on.
    last_period: int
    quoted_model: str
    limits: dict[str, list[float] | None]
    means: dict[str, float | None]
    median_leverage: float | None
    # The adjustment's share of borrowers in default, by industry.
    long_run_rates: dict[str, float]
    fits: list[_SavedFit]


class Learned(NamedTuple):
    """The tables that hold what was learned for the monthly PDs."""

    models: DuckDBPyRelation
    limits: DuckDBPyRelation
    adjustments: DuckDBPyRelation
    performance: DuckDBPyRelation
    marks: DuckDBPyRelation


def save(learned: Learned, is_synthetic: bool, settings: Settings) -> pa.Table:
    """A row with the `saved_part`, if the models on ratios were fitted."""
    fits = learned.models.filter(f"problem is null and measure in ('ratios', '{REGISTRY}')")
    saved = fits.order("model").select(*_SavedFit.model_fields).to_arrow_table().to_pylist()
    quoted = learned.performance.filter("is_quoted").select("model").limit(1).fetchall()
    if settings.frozen_models is not None or not quoted:
        return pa.table({"saved_part": pa.array([], _TEXT)})
    (limits,) = learned.limits.to_arrow_table().to_pylist()
    ratios = [name.removesuffix("_limits") for name in limits if name.endswith("_limits")]
    rates = learned.adjustments.select("industry", "long_run_rate").distinct().order("industry")
    part = MonthlyModels(
        settings=settings.model_dump(include=_SETTINGS),
        seed=settings.seed,
        last_period=learned.marks.aggregate("max(period)").fetchall()[0][0],
        quoted_model=quoted[0][0],
        limits={name: limits[f"{name}_limits"] for name in ratios},
        means={name: limits[f"{name}_mean"] for name in ratios},
        median_leverage=limits["median_leverage"],
        long_run_rates=dict(rates.fetchall()),
        fits=saved,
    )
    return pa.table({"saved_part": [part.to_text(is_synthetic)]})


def thaw(
    frozen: DuckDBPyRelation, statements: DuckDBPyRelation, is_synthetic: bool, settings: Settings
) -> pa.Table:
    """A row with the frozen monthly models, if there are any, and borrowers with `statements`."""
    has_borrowers = statements.limit(1).fetchall()
    part = MonthlyModels.frozen_in(frozen, is_synthetic) if has_borrowers else None
    if part is None:
        return _FROZEN_SCHEMA.empty_table()
    given: dict[str, Any] = settings.model_dump()
    for name, saved in sorted(part.settings.items()):
        if given.get(name) != saved:
            raise part.unsuitable(
                f"was fitted with {name}: {saved}, and this run has {given.get(name)}",
                f"Set {name} to {saved}",
            )
    return records([part.model_dump()], _FROZEN_SCHEMA)
