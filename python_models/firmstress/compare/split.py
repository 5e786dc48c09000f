"""Splits the change in mean PD and in debt at risk among the firms that left, stayed and came.

The old figure becomes the new one in three steps: take out the firms that left, move the firms
that stayed to their new values, and add the firms that came. For a mean, these are the terms of
Melitz and Polanec (2015). Each firm has a contribution, and a part is the sum of its firms'.
"""

from dataclasses import dataclass
from importlib.resources import files

import duckdb
import pyarrow as pa

from firmstress.compare.figures import firm_rows
from firmstress.compare.sets import PublishedSet, Row
from firmstress.report.headlines import Headline

MEASURES = ("mean_pd", "debt_at_risk")
GROUPS = ("left", "stayed", "came")
_MOST_MOVERS = 10
# Sums of doubles differ in their last bits with the order of the rows.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Split:
    """The change in one published figure, and its parts."""

    old: float
    new: float
    # By each of GROUPS. They are empty for a mean, if no firm is in both sets.
    parts: dict[str, float]
    # What comes of the two sets' defining the figure differently.
    definition: float
    # The firms that contribute most, in either direction.
    movers: list[Row]

    @property
    def change(self) -> float:
        return self.new - self.old

    @property
    def unexplained(self) -> float:
        """What the firms' rows do not account for. It is zero unless they miss the headline."""
        rest = self.change - self.definition - sum(self.parts.values())
        return 0 if abs(rest) <= ROUNDING * max(abs(self.old), abs(self.new)) else rest


class Firms:
    """The firms behind two sets' headlines. `factor` puts old amounts in the new unit."""

    def __init__(self, old: PublishedSet, new: PublishedSet, factor: float | None) -> None:
        self._factor = factor
        self._is_mixed = old.counts_survivors != new.counts_survivors
        self._session = duckdb.connect()
        self._session.execute("set enable_progress_bar = false")
        for side, each in (("old", old), ("new", new)):
            self._load(f"{side}_years", firm_rows(each))
            self._load(f"{side}_names", each.table("dim_firms", "firm_id, name, sector"))
            self._load(f"{side}_excluded", each.table("stress_exclusions", "firm_id, reason"))

    def close(self) -> None:
        self._session.close()

    def turnover(self) -> list[Row]:
        """How many firms left, stayed and came, by any reason why the other set excludes them."""
        return self._rows("""
            select
                case when new.firm_id is null then 'left' when old.firm_id is null then 'came'
                    else 'stayed' end as part,
                case part when 'left' then new_excluded.reason when 'came' then old_excluded.reason
                    end as reason,
                count(*) as firms
            from (select distinct firm_id from old_years) as old
            full join (select distinct firm_id from new_years) as new on old.firm_id = new.firm_id
            left join old_excluded on old_excluded.firm_id = new.firm_id
            left join new_excluded on new_excluded.firm_id = old.firm_id
            group by all order by part desc, firms desc, 2
        """)

    def splits(
        self, old: Headline, new: Headline, ends: dict[str, tuple[float, float]]
    ) -> dict[str, Split]:
        """Split the measures in `ends`, at the scenarios and horizon of `old` and `new`."""
        query = (files("firmstress.compare") / "contributions.sql").read_text(encoding="utf-8")
        self._session.execute(
            f"create or replace table contributions as {query}",
            {
                "old_scenario": old.scenario,
                "new_scenario": new.scenario,
                "horizon": new.horizon,
                "factor": self._factor,
                "is_mixed": self._is_mixed,
            },
        )
        return {measure: self._split(measure, *values) for measure, values in ends.items()}

    def _split(self, measure: str, old: float, new: float) -> Split:
        totals = self._rows(f"""
            select part, fsum({measure}) as total, fsum({measure}_definition) as definition
            from contributions group by part having count({measure}) > 0
        """)
        parts = dict.fromkeys(GROUPS, 0.0) | {row["part"]: row["total"] for row in totals}
        noise = ROUNDING * max(abs(old), abs(new))
        definition = sum(row["definition"] or 0 for row in totals)
        movers = self._rows(
            f"""
            select
                largest.*,
                coalesce(new_names.name, old_names.name) as name,
                coalesce(new_names.sector, old_names.sector) as sector
            from (
                select *, {measure} as contribution from contributions
                where abs(contribution) > $noise
                order by abs(contribution) desc, firm_id limit {_MOST_MOVERS}
            ) as largest
            left join new_names using (firm_id)
            left join old_names using (firm_id)
            order by abs(contribution) desc, firm_id
            """,
            noise=noise,
        )
        return Split(
            old, new, parts if totals else {}, definition * (abs(definition) > noise), movers
        )

    def _load(self, name: str, table: pa.Table) -> None:
        self._session.from_arrow(table).create(name)

    def _rows(self, query: str, **parameters: float) -> list[Row]:
        return list(self._session.sql(query, params=parameters).to_arrow_table().to_pylist())
