"""What reading the inputs did, doubts or refuses, in sentences for the user."""

from typing import Literal, NamedTuple

import pyarrow as pa

from firmstress.warehouse.errors import UserError

# Each has a check of its name in expectations/staging/inputs.yml.
Topic = Literal["files", "layouts", "units", "keys", "rows", "signs", "periods"]


class Notice(NamedTuple):
    """A `note` says what was done. A `warning` may change the headline."""

    level: Literal["note", "warning"]
    topic: Topic
    finding: str


NOTICE = pa.struct(dict.fromkeys(Notice._fields, pa.string()))


class Log:
    """Gathers notices and problems, so that the user hears of all at once."""

    def __init__(self) -> None:
        self.notices: list[Notice] = []
        self.problems: list[str] = []

    def note(self, topic: Topic, finding: str) -> None:
        self.notices.append(Notice("note", topic, finding))

    def warn(self, topic: Topic, finding: str) -> None:
        self.notices.append(Notice("warning", topic, finding))

    def refuse(self, problem: str | UserError) -> None:
        self.problems += [line for line in str(problem).splitlines() if line not in self.problems]

    def stop_on_problems(self) -> None:
        if self.problems:
            raise UserError("\n".join(self.problems))
