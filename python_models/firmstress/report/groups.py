"""Ranks the sectors by how hard they are hit, or the size classes where there are no sectors."""

from dataclasses import dataclass
from typing import Self
from urllib.parse import quote

import pandas as pd

from firmstress.report.blocks import Link, Table, Text
from firmstress.report.marts import OBSERVED
from firmstress.report.outlook import Case, Outlook
from firmstress.report.words import label, number, percent, small_percent


@dataclass(frozen=True)
class Groups:
    """A row per group, from the worst hit, with its `name`, `firms` and a column for each case."""

    outlook: Outlook
    # `sector` or `size_class`.
    column: str
    # `mean_pd`, or without PDs `share_of_debt_with_thin_cover`.
    measure: str
    rows: pd.DataFrame

    @classmethod
    def of(cls, outlook: Outlook) -> Self:
        marts, cases = outlook.marts, outlook.cases()
        column = "sector" if marts.has_sectors or not outlook.scenario else "size_class"
        has_pds = "mean_pd" in marts.headlines.worst()
        measure = "mean_pd" if has_pds else "share_of_debt_with_thin_cover"
        found = [_values(outlook, case, column, measure) for case in cases]
        rows = found[-1].dropna(subset="value")[["firms"]]
        for at, each in enumerate(found):
            rows[f"case_{at}"] = each["value"]
        # The column before the last is the baseline, or failing that today.
        rise = rows.iloc[:, -1] - (rows.iloc[:, -2] if len(cases) > 1 else 0)
        rows = rows.assign(rise=rise).reset_index()
        rows = rows.sort_values(["rise", "name"], ascending=[False, True])
        return cls(outlook, column, measure, rows if len(rows) > 1 else rows[:0])

    @property
    def what(self) -> str:
        return "mean PD" if self.measure == "mean_pd" else "share of debt with thin cover"

    @property
    def quoted(self) -> str:
        """The column of the quoted case."""
        return f"case_{len(self.outlook.cases()) - 1}"

    def format(self, value: float) -> str:
        return small_percent(value) if self.measure == "mean_pd" else percent(value)

    def table(self, most: int | None = None, width: int = 12, note: Text = "") -> Table:
        cases = self.outlook.cases()
        order = "largest rise first" if len(cases) > 1 else "highest first"
        return Table.of(
            f"{self.what[0].upper()}{self.what[1:]} by {label(self.column).lower()}, {order}",
            self.rows[:most],
            {
                "name": (label(self.column), self._name),
                "firms": ("Firms", number),
                **{
                    f"case_{at}": (self.outlook.heading(case), self.format)
                    for at, case in enumerate(cases)
                },
            },
            width=width,
            note=note,
            quoted_column=-1,
        )

    def _name(self, name: str) -> Text:
        if self.column != "sector" or self.outlook.is_public:
            return label(name)
        return Link(label(name), f"firms.html?sector={quote(name, safe='')}")


def _values(outlook: Outlook, case: Case, column: str, measure: str) -> pd.DataFrame:
    if outlook.scenario:
        other = "size_class" if column == "sector" else "sector"
        today = f"scenario = '{OBSERVED}' and year = {outlook.marts.start_year}"
        query = f"""
            select {column} as name, firms, {measure} as value from stress_vulnerability
            where is_headline and {other} = 'all' and {column} != 'all'
                and {outlook.where(case) if case.horizon else today}"""
    elif measure == "mean_pd":
        query = f"""
            select sector as name, count(pd) as firms, avg(pd) as value
            from ({outlook.firms(case)}) group by sector"""
    else:
        query = f"""
            select sector as name, firms, share_of_debt_at_risk as value from debt_at_risk
            where country = 'all' and sector != 'all' and year = {outlook.marts.start_year}"""
    return outlook.marts(query).set_index("name")
