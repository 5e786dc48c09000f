"""Mends the conventions that run through a whole table of statements."""

from collections.abc import Mapping

from duckdb import DuckDBPyRelation

from firmstress.intake.accounts import ACCOUNTS
from firmstress.intake.headers import Column
from firmstress.intake.notices import Log

_EXPENSES = [
    name
    for name, account in ACCOUNTS.items()
    if account["sign"] == "positive" and (account["side"] == "expense" or name == "dividends")
]
# A few filers may differ from the file's convention, and are then judged one by one.
_NEARLY_ALL = 0.8


def with_usual_signs(
    rows: DuckDBPyRelation, columns: Mapping[str, Column], where: str, log: Log
) -> DuckDBPyRelation:
    """Turn round expenses written with a minus, and take equity out of liabilities that hold it."""
    # Each row that can tell votes for or against a convention.
    votes = {name: f"nullif({name}, 0) < 0" for name in _EXPENSES} | {
        # A tax may be a credit, but seldom where there is a profit.
        "taxes": """if(taxes != 0, coalesce(
            abs(pretax_profit + taxes - net_profit) < abs(pretax_profit - taxes - net_profit),
            if(coalesce(pretax_profit, net_profit) > 0, taxes < 0, null)
        ), null)""",
        "total_liabilities": "if(equity != 0, total_liabilities = total_assets, null)",
    }
    votes = {n: vote for n, vote in votes.items() if n in columns and columns[n].multiplier > 0}
    if not votes:
        return rows
    tallies = ", ".join(f"[count(*) filter ({vote}), count({vote})]" for vote in votes.values())
    counts = dict(zip(votes, rows.aggregate(tallies).fetchall()[0], strict=True))
    agreed = [name for name, (ayes, cast) in counts.items() if ayes >= max(2, _NEARLY_ALL * cast)]

    changes = []
    if turned := [name for name in agreed if name != "total_liabilities"]:
        changes += [f"0 - {name} as {name}" for name in turned]
        log.warn(
            "signs",
            f"{where} writes {', '.join(turned)} with a minus, so the signs are turned round.",
        )
    if "total_liabilities" in agreed:
        changes.append(
            f"total_liabilities - if({votes['total_liabilities']} is false, 0, equity) "
            "as total_liabilities"
        )
        log.warn("signs", f"{where}: total_liabilities equal the assets, so equity is taken out.")
    return rows.project(f"* replace ({', '.join(changes)})") if changes else rows
