from typing import Any

from firmstress.errors import reports_problems
from firmstress.intensity.fitting import fit_intensities
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return fit_intensities(dbt.ref("intensity_panel").df(), settings)
