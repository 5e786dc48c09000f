from typing import Any

from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings
from firmstress.stress.regressions import fit_equations
from firmstress.stress.supplied import with_supplied


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    estimated = fit_equations(dbt.ref("stress_regression_panel").df(), settings)
    supplied, firms = dbt.ref("files_coefficients").df(), dbt.ref("stress_population").df()
    return with_supplied(estimated, supplied, firms, settings.winsor_share)
