"""Reads the tables that SQL prepares for the PD models."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.folds import TRAINING_SAMPLE
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.saving import SavedModel
from firmstress.estimators.features import MACRO_PREFIX, Feature
from firmstress.warehouse.settings import Settings

# Whether the firm defaulted in the year of the accounts: the paper's lagged default.
IN_DEFAULT = "is_in_default"
# The same on every run. The starting year can be in two samples.
ORDER = "firm_id, fiscal_year, sample"
_BATCH_ROWS = 50_000
_NULLABLE = {pa.bool_(): pd.BooleanDtype()}


def with_covariates(
    panel: DuckDBPyRelation, settings: Settings, unused: Collection[str] = ()
) -> pd.DataFrame:
    """Read the panel as a frame, with the columns of `feature_columns`."""
    frame: pd.DataFrame = feature_columns(panel, settings, unused).df()
    return frame


def feature_columns(
    panel: DuckDBPyRelation, settings: Settings, unused: Collection[str] = ()
) -> DuckDBPyRelation:
    """The panel with a column for each of the user's own features, and no `unused` numbers.

    SQL passes those features as one list.
    """
    own = [
        f'covariates[{at}] as "input_{name}"' for at, name in enumerate(settings.pd_covariates, 1)
    ]
    # Under its own name, so that a frozen model is never given another variable.
    if settings.macro_covariate:
        own.append(f'macro_covariate as "{MACRO_PREFIX}{settings.macro_covariate}"')
    types = dict(zip(panel.columns, map(str, panel.types), strict=True))
    numbers = [name for name in sorted(unused) if types.get(name) == "DOUBLE"]
    left_out = ["covariates", "macro_covariate", *numbers]
    columns = [f"* exclude ({', '.join(left_out)})", *own]
    return panel.project(", ".join(columns))


def read_for_fitting(panel: DuckDBPyRelation) -> pd.DataFrame:
    """Read a panel in the order of firm and year, with its texts as categories.

    A fit would otherwise code the texts many times.
    """
    return read_leanly(panel, "firm_id", "fiscal_year", has_categories=True)


def read_leanly(rows: DuckDBPyRelation, *keys: str, has_categories: bool = False) -> pd.DataFrame:
    """Read a large table in the order of its `keys`, which are texts or whole numbers.

    DuckDB's own `df` would hold the numbers twice over, and its sort would copy them several times.
    """
    (count,) = rows.aggregate("count(*)").fetchall()[0]
    types = dict(zip(rows.columns, map(str, rows.types), strict=True))
    # An account that no firm reports takes no memory.
    absent = np.broadcast_to(np.nan, count)
    numbers = {name: absent for name in types if types[name] == "DOUBLE"}
    reader, others, first = rows.to_arrow_reader(_BATCH_ROWS), [], 0
    for batch in reader:
        for name in (name for name in numbers if batch[name].null_count < len(batch)):
            if numbers[name] is absent:
                numbers[name] = absent.copy()
            numbers[name][first : first + len(batch)] = batch[name].to_numpy(zero_copy_only=False)
        # A copy, since any one of DuckDB's columns keeps the whole batch in memory.
        others.append(pa.table(batch.drop_columns(list(numbers))).take(np.arange(len(batch))))
        first += len(batch)
    table = pa.concat_tables([reader.schema.empty_table().drop_columns(list(numbers)), *others])
    places = np.lexsort([pd.factorize(table[key].to_pandas(), sort=True)[0] for key in keys[::-1]])
    for name in (name for name in numbers if numbers[name] is not absent):
        numbers[name] = numbers[name].take(places)
    frame = table.take(places).to_pandas(
        strings_to_categorical=has_categories, date_as_object=False, types_mapper=_NULLABLE.get
    )
    return pd.DataFrame({**frame, **numbers}, copy=False)


def in_batches(panel: DuckDBPyRelation, columns: Iterable[str]) -> Iterator[pd.DataFrame]:
    """Read these columns a batch of rows at a time, in the order of firm, year and sample."""
    ordered = only(panel, ["firm_id", "fiscal_year", "sample", *columns]).order(ORDER)
    for batch in ordered.to_arrow_reader(_BATCH_ROWS):
        yield batch.to_pandas(split_blocks=True, types_mapper=_NULLABLE.get)


def only(panel: DuckDBPyRelation, columns: Iterable[str]) -> DuckDBPyRelation:
    return panel.project(", ".join(f'"{name}"' for name in dict.fromkeys(columns)))


def training_sample(panel: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows that the PD models learn from."""
    return panel.filter(f"sample = '{TRAINING_SAMPLE}'")


def read_catalogue(catalogue: DuckDBPyRelation) -> list[Feature]:
    rows = catalogue.order("feature").select("feature", "families", "direction", "expression")
    return [Feature(*row) for row in rows.fetchall()]


def read_models(models: DuckDBPyRelation) -> dict[str, PdModel]:
    rows = models.filter("saved_model is not null").order("model").select("model", "saved_model")
    return {name: SavedModel.model_validate_json(text).model for name, text in rows.fetchall()}


def read_champion(models: DuckDBPyRelation) -> PdModel | None:
    return next(iter(read_models(models.filter("is_champion")).values()), None)
