from typing import Any

from firmstress.memory import make_room
from firmstress.registry.scoring import score_months
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return score_months(dbt.ref("registry_panel"), dbt.ref("registry_fits"), settings)
