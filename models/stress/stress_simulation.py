from typing import Any

from firmstress.settings import Settings
from firmstress.stress.equations import equations_from_table
from firmstress.stress.simulation import simulate


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    firms = dbt.ref("stress_population").filter("exclusion is null").df()
    paths = dbt.ref("stress_drivers").filter("projection = 'path'").df()
    return simulate(firms, paths, equations_from_table(dbt.ref("stress_equations").df()), settings)
