from typing import Any

from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings
from firmstress.stress.backtest import Backtest


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    tables = {
        "settings": dbt.ref("settings"),
        "run_scope": dbt.ref("run_scope"),
        "stress_origins": dbt.ref("stress_origins"),
        "stress_regression_panel": dbt.ref("stress_regression_panel"),
        "stress_transitions": dbt.ref("stress_transitions"),
        "stress_equations": dbt.ref("stress_equations"),
        "stress_history": dbt.ref("stress_history"),
        "stress_measures": dbt.ref("stress_measures"),
        "pd_panel": dbt.ref("pd_panel"),
        "pd_catalogue": dbt.ref("pd_catalogue"),
        "pd_models": dbt.ref("pd_models"),
    }
    make_room(session, Settings.from_relation(tables["settings"]))
    return Backtest.read(tables).run()
