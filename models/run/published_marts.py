from typing import Any

from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.publishing.marts import publish
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return publish(session, dbt.ref("marts_to_publish"), settings)
