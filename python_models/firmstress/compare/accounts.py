"""Counts the firm-years whose accounts were added, removed or revised between two sets."""

from dataclasses import dataclass

import duckdb

from firmstress.compare.sets import PublishedSet
from firmstress.intake.accounts import ACCOUNTS


@dataclass(frozen=True)
class Revisions:
    added: int
    removed: int
    revised: int
    # The median of new over old total assets, among the firm-years of both sets.
    assets_ratio: float | None


def revisions(old: PublishedSet, new: PublishedSet) -> Revisions:
    shared = sorted(ACCOUNTS.keys() & old.columns("firm_years") & {*new.columns("firm_years")})
    # In single precision, so that the last bits of a derived account are no revision.
    accounts = ", ".join(f"try_cast({name} as float)" for name in shared)
    columns = f"firm_id, fiscal_year, total_assets, hash({accounts}) as accounts"
    with duckdb.connect() as session:
        session.register("old", old.table("firm_years", columns))
        session.register("new", new.table("firm_years", columns))
        (counts,) = session.sql("""
            select
                count(*) - count(old.firm_id),
                count(*) - count(new.firm_id),
                count(*) filter (where old.accounts != new.accounts),
                median(new.total_assets / old.total_assets)
                    filter (where old.total_assets > 0 and new.total_assets > 0)
            from old
            full join new on old.firm_id = new.firm_id and old.fiscal_year = new.fiscal_year
        """).fetchall()
    return Revisions(*counts)
