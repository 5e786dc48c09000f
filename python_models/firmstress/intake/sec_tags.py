"""Which tags and wordings of the SEC's filings give each account: the seeds, and the user's own."""

import csv
import difflib
import re
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.intake.accounts import ACCOUNTS
from firmstress.intake.notices import Log
from firmstress.intake.tables import literal
from firmstress.warehouse.project import project_dir

_IGNORE = "ignore"
_NEVER = "^$"
# After the seed's tags, and before the lines that are known only by their wording.
_UNSTATED_RANK = 100
# These are worked out from several lines of a filing.
_OF_LINES = ("sales", "debt", "short_term_debt", "long_term_debt")
_TAG_SCHEMA = pa.schema({"account": pa.string(), "tag": pa.string(), "rank": pa.int32()})


def single_amounts() -> list[str]:
    """The accounts, and the lines that they are derived from, of which the best tag is taken."""
    return [name for name in _names() if name not in _OF_LINES]


def tag_rules(own_tags: DuckDBPyRelation | None) -> pa.Table:
    """Each tag in lower case, with its account and rank. A user's row replaces the seed's."""
    shipped = [
        row | {"tag": row["tag"].lower(), "rank": int(row["rank"])} for row in _seed("sec_tags")
    ]
    own = [] if own_tags is None else _checked(own_tags)
    rules = {row["tag"]: row for row in (*shipped, *own)}
    return pa.Table.from_pylist(list(rules.values()), _TAG_SCHEMA)


def label_rules() -> list[dict[str, str]]:
    """The wordings as SQL constants, which DuckDB compiles once and not for each row."""
    return [
        {name: literal(text or _NEVER) for name, text in row.items()} | {"rank": row["rank"]}
        for row in _seed("sec_labels")
    ]


def _seed(name: str) -> list[dict[str, Any]]:
    with (project_dir() / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _names() -> list[str]:
    return list(dict.fromkeys([*ACCOUNTS, *(row["account"] for row in _seed("sec_tags"))]))


def _checked(own_tags: DuckDBPyRelation) -> list[dict[str, Any]]:
    """The user's rows. Stops on those that name no account or no tag, or repeat a tag."""
    log, names = Log(), [*_names(), _IGNORE]
    rules: dict[str, dict[str, Any]] = {}
    for row in own_tags.order("source_file, source_row").to_arrow_table().to_pylist():
        where = f"{row['source_file']}, row {row['source_row']}"
        account = (row["account"] or "").lower()
        # Filings show a tag after its taxonomy, as in us-gaap:Assets.
        tag = (row["tag"] or "").rpartition(":")[2]
        rank = _UNSTATED_RANK if row["rank"] is None else row["rank"]
        rule = {"account": account, "tag": tag.lower(), "rank": rank}
        if account not in names:
            close = difflib.get_close_matches(account, names, n=1)
            remedy = f"Did you mean {close[0]}?" if close else "Use a name from seeds/sec_tags.csv."
            log.refuse(f"{where}: '{account}' is not an account. {remedy}")
        elif not re.fullmatch(r"[\w.-]+", tag):
            log.refuse(
                f"{where}: '{tag}' is not a tag. Write it as num.txt does, such as AssetsCurrent."
            )
        elif rules.setdefault(tag.lower(), rule) != rule:
            log.refuse(f"{where}: the tag {tag} is listed twice. Keep one of the rows.")
    log.stop_on_problems()
    return list(rules.values())
