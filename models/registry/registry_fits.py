from typing import Any

from firmstress.memory import make_room
from firmstress.registry.fitting import fit_on_ratios
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return fit_on_ratios(dbt.ref("registry_training"), settings)
