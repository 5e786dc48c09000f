from typing import Any

from firmstress.registry.fitting import fit_on_ratios
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_on_ratios(dbt.ref("registry_training"), settings)
