from typing import Any

from firmstress.default_risk.champion import Scope, gather_models
from firmstress.default_risk.panels import with_covariates
from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    definition = dbt.ref("run_scope").select("default_definition").fetchall()[0][0]
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    fits, frozen = dbt.ref("pd_fits").project("* exclude (trials)").df(), dbt.ref("pd_frozen").df()
    panel = with_covariates(dbt.ref("pd_panel"), settings)
    return gather_models(fits, frozen, panel, Scope(definition, is_synthetic), settings)
