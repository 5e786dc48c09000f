"""Problems that a user can mend, as opposed to faults in the code."""


class UserError(Exception):
    """A bad input or setting. The message names it, the cause and the remedy."""


class NotEstimableError(Exception):
    """Raised when the data is too thin for a model.

    The build goes on, and `run_coverage` shows the message.
    """
