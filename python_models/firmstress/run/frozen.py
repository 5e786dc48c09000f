"""Reads all that `frozen_models` names: the annual PD models, and the other fitted parts."""

from pathlib import Path

import pyarrow as pa

from firmstress.warehouse.frames import records
from firmstress.warehouse.parts import read_parts
from firmstress.warehouse.saved_files import FROZEN_SCHEMA
from firmstress.warehouse.settings import Settings


def read_frozen_files(settings: Settings) -> pa.Table:
    """Read and verify each file, into a row of `pd_frozen`."""
    if settings.frozen_models is None:
        return FROZEN_SCHEMA.empty_table()
    # The estimators are slow to import, and every build comes here.
    from firmstress.annual_pd.saving import read_frozen

    parts = records(read_parts(Path(settings.frozen_models)), FROZEN_SCHEMA)
    return pa.concat_tables([read_frozen(settings), parts])
