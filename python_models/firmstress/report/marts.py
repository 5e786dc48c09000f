"""Reads a folder of published marts, and knows what every section needs."""

import glob
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from firmstress.intake.tables import literal
from firmstress.report.words import Money
from firmstress.warehouse.project import mart_names

OBSERVED = "observed"
TOTAL = "sector = 'all' and size_class = 'all'"
FIRM = "left(if(name is null, firm_id, name || ' (' || firm_id || ')'), 120)"
# A column for `blocks.firm_link`.
LINKED_FIRM = f"{{'id': firm_id, 'text': {FIRM}}}"
_MOST_SCENARIOS = 6
_COLOURS = {OBSERVED: "#3d4752", "adverse": "#c0392b"}
_BASELINE_COLOUR = "#2b6cb0"
_FURTHER_COLOURS = ("#c9700a", "#1b8573", "#7a4fa3", "#8c6d3f", "#b83280", "#5f7a1f")


class Marts:
    """A folder of published marts. Call it with SQL to get a frame."""

    def __init__(self, folder: Path) -> None:
        self._session = duckdb.connect()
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
    def scenarios(self) -> list[str]:
        """The scenarios' names: the baseline, and then the rest from mildest to worst."""
        rows = self("""
            select scenario from dim_scenarios
            left join (from stress_vulnerability where sector = 'all' and size_class = 'all'
                and is_headline) using (scenario)
            where scenario != 'observed'
            group by scenario, is_baseline
            order by not is_baseline, max(mean_pd) nulls first,
                max(share_of_debt_with_thin_cover) nulls first, scenario
        """)
        return list(rows["scenario"])

    @cached_property
    def charted(self) -> list[str]:
        """As many scenarios as a chart can hold: the first, and then the worst ones."""
        return list(dict.fromkeys(self.scenarios[:1] + self.scenarios[1 - _MOST_SCENARIOS :]))

    def colour(self, scenario: str) -> str:
        fixed = _COLOURS | {self.baseline: _BASELINE_COLOUR}
        others = [name for name in self.charted[::-1] if name not in fixed]
        return fixed.get(scenario) or _FURTHER_COLOURS[others.index(scenario)]

    def reasons(self, *capabilities: str, status: str = "unavailable") -> list[str]:
        """What `run_coverage` says about each of the capabilities that has this status."""
        wanted = re.compile("|".join(capabilities))
        found = (row for row in self._coverage if wanted.fullmatch(row["capability"]))
        return sorted({row["reason"] for row in found if row["status"] == status})

    @cached_property
    def _coverage(self) -> list[dict[Any, Any]]:
        return self("select capability, status, reason from run_coverage").to_dict("records")
