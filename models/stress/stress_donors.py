from typing import Any

from firmstress.memory import make_room
from firmstress.settings import Settings
from firmstress.stress.learning import donors_table
from firmstress.stress.setup import simulated_firms


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    past = dbt.ref("stress_transitions").order("firm_id, fiscal_year").df()
    firms = simulated_firms(dbt.ref("stress_population"))
    history = dbt.ref("stress_history").df().set_index("year")
    return donors_table(past, firms, history, dbt.ref("stress_equations").df(), settings)
