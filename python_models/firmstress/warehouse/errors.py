"""Problems that a user can mend, as opposed to faults in the code."""

import functools
from collections.abc import Callable
from typing import Any


class UserError(Exception):
    """A bad input or setting. The message names it, the cause and the remedy."""


class NotEstimableError(Exception):
    """Raised when the data is too thin for a model.

    The build goes on, and `run_coverage` shows the message.
    """


def reports_problems(model: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Let a dbt Python model fail with a plain message.

    dbt prints a traceback for any exception, so a `UserError` is returned as a table instead,
    and the project's `stop_on_reported_problem` hook fails the model with its text.
    """

    @functools.wraps(model)
    def guarded(dbt: Any, session: Any) -> Any:
        try:
            return model(dbt, session)
        except UserError as problem:
            return session.sql("select ? as _problem", params=[str(problem)]).to_arrow_table()

    return guarded
