"""Writes the marts to the output folder. One row, with the summary that ends a build."""

from typing import Any

from firmstress.results.marts import publish
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.memory import make_room
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return publish(session, dbt.ref("marts_to_publish"), settings)
