from typing import Any

from firmstress.intensity.fitting import fit_intensities
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_intensities(dbt.ref("intensity_panel").df(), settings)
