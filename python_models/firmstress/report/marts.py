"""Reads a folder of published marts, and knows what every section needs."""

import glob
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from firmstress.intake.tables import literal
from firmstress.report.headlines import Headlines
from firmstress.report.words import Money
from firmstress.warehouse.project import mart_names

OBSERVED = "observed"
TOTAL = "sector = 'all' and size_class = 'all'"
FIRM = "left(if(name is null, firm_id, name || ' (' || firm_id || ')'), 120)"
# A column for `blocks.firm_link`.
LINKED_FIRM = f"{{'id': firm_id, 'text': {FIRM}}}"
_MOST_SCENARIOS = 6
_OBSERVED_COLOUR, _BASELINE_COLOUR = "#3d4752", "#2b6cb0"
# From the worst scenario down.
_COLOURS = ("#c0392b", "#c9700a", "#1b8573", "#7a4fa3", "#8c6d3f", "#b83280")


class Marts:
    """A folder of published marts. Call it with SQL to get a frame."""

    def __init__(self, folder: Path) -> None:
        self._session = duckdb.connect()
        self._session.execute("set parquet_metadata_cache = true")
        # Users keep files of their own beside the marts.
        self._unread = {name: folder / f"{name}.parquet" for name in mart_names()}

    def __call__(self, query: str, *parameters: object) -> pd.DataFrame:
        for name in self._unread.keys() & re.findall(r"\w+", query):
            source = literal(glob.escape(str(self._unread.pop(name))))
            self._session.execute(f"create view {name} as from read_parquet({source})")
        rows: pd.DataFrame = self._session.execute(query, parameters).df()
        return rows

    def close(self) -> None:
        self._session.close()

    @cached_property
    def settings(self) -> dict[str, str]:
        rows = self("from run_settings where kind = 'setting' and value is not null")
        return dict(zip(rows["name"], rows["value"], strict=True))

    @cached_property
    def money(self) -> Money:
        return Money(self.settings.get("currency"), float(self.settings["amount_multiple"]))

    @property
    def start_year(self) -> int:
        return int(self.settings["stress_start_year"])

    @cached_property
    def is_synthetic(self) -> bool:
        return bool(self("select is_synthetic from run_settings")["is_synthetic"].any())

    @cached_property
    def baseline(self) -> str | None:
        return next(iter(self("from dim_scenarios where is_baseline")["scenario"]), None)

    @cached_property
    def has_reference_pds(self) -> bool:
        """Whether the reference PD is the champion."""
        return len(self("from dim_models where is_champion and model = 'reference'")) > 0

    @cached_property
    def has_reference_sensitivities(self) -> bool:
        return bool(self.reasons("reference_sensitivities", status="partial"))

    @cached_property
    def has_draws(self) -> bool:
        """Whether the headline is a mean over draws, and not each firm's expected path."""
        return len(self("from stress_summary where projection = 'draws' limit 1")) > 0

    @cached_property
    def has_sectors(self) -> bool:
        return len(self("from dim_sectors where sector != 'all'")) > 1

    @cached_property
    def has_loans(self) -> bool:
        """Whether the lenders' books are a register's loans, and not firms' own debt."""
        return not self.reasons("loan_book")

    @cached_property
    def loss_definition(self) -> str | None:
        """What default means in lenders' losses. None if there are no losses."""
        rows = self("select definition from bank_capital where method = 'book_vasicek' limit 1")
        return next(iter(rows["definition"]), None)

    @cached_property
    def headlines(self) -> Headlines:
        return Headlines.read(self)

    @cached_property
    def scenarios(self) -> list[str]:
        """The scenarios that ran: the baseline, and then the rest from mildest to worst."""
        return self.headlines.scenarios

    @cached_property
    def charted(self) -> list[str]:
        """As many scenarios as a chart can hold: the first, and then the worst ones."""
        return list(dict.fromkeys(self.scenarios[:1] + self.scenarios[1 - _MOST_SCENARIOS :]))

    def colour(self, scenario: str) -> str:
        fixed = {OBSERVED: _OBSERVED_COLOUR, self.baseline: _BASELINE_COLOUR}
        others = [name for name in self.charted[::-1] if name not in fixed]
        return fixed.get(scenario) or _COLOURS[others.index(scenario)]

    def reasons(self, *capabilities: str, status: str = "unavailable") -> list[str]:
        """What `run_coverage` says about each of the capabilities that has this status."""
        wanted = re.compile("|".join(capabilities))
        found = (row for row in self._coverage if wanted.fullmatch(row["capability"]))
        return sorted({row["reason"] for row in found if row["status"] == status})

    @cached_property
    def _coverage(self) -> list[dict[Any, Any]]:
        return self("select capability, status, reason from run_coverage").to_dict("records")
