from typing import Any

from firmstress.errors import reports_problems
from firmstress.quality import check_layer
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    tables = {
        "filings": dbt.ref("stg_filings"),
        "statements": dbt.ref("stg_statements"),
        "firms": dbt.ref("input_firms"),
        "firm_events": dbt.ref("stg_firm_events"),
        "loans": dbt.ref("input_loans"),
        "macro": dbt.ref("stg_macro"),
        "scenarios": dbt.ref("stg_scenarios"),
    }
    return check_layer("staging", tables, Settings.from_relation(dbt.ref("settings")))
