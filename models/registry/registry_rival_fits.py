from typing import Any

from firmstress.registry.fitting import fit_on_lenders_views
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_on_lenders_views(dbt.ref("registry_new_loans").df(), settings)
