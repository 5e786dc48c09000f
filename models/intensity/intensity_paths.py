from typing import Any

from firmstress.errors import reports_problems
from firmstress.intensity.projection import project_pds
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    fits = dbt.ref("intensity_fits").filter("problem is null")
    models = dict(fits.select("basis", "model").fetchall())
    years = dict(dbt.ref("stress_all_scenarios").select("scenario", "last_horizon").fetchall())
    start_year = dbt.ref("run_scope").select("stress_start_year").fetchall()[0][0]
    panel, macro = dbt.ref("intensity_panel").df(), dbt.ref("intensity_macro").df()
    return project_pds(panel, models, macro, years, start_year, settings)
