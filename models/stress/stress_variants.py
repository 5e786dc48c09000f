from typing import Any

from firmstress.errors import reports_problems
from firmstress.stress.attribution import vary_one_at_a_time
from firmstress.stress.setup import StressTest


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    tables = {
        "settings": dbt.ref("settings"),
        "run_scope": dbt.ref("run_scope"),
        "stress_population": dbt.ref("stress_population"),
        "stress_equations": dbt.ref("stress_equations"),
        "stress_donors": dbt.ref("stress_donors"),
        "stress_drivers": dbt.ref("stress_drivers"),
        "stress_measures": dbt.ref("stress_measures"),
        "pd_panel": dbt.ref("pd_panel"),
        "pd_catalogue": dbt.ref("pd_catalogue"),
        "pd_models": dbt.ref("pd_models"),
    }
    return vary_one_at_a_time(StressTest.read(tables))
