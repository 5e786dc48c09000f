"""Writes the firms' data as scripts, since a page that is opened from a file cannot fetch.

The firms go in the order of their ids, a batch at a time. `list-N.js` has a line on each firm of a
batch, for the search. `firms-N.js` is a shard, with all that is shown on a few hundred firms.
"""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from firmstress.report.firms.records import PARTS, STANDING, THREE_DIGITS, WORD_LISTS, Part
from firmstress.report.marts import Marts

FOLDER = "assets/firms"
_FIRMS_IN_SHARD = 500
_FIRMS_IN_BATCH = 25_000
_IN_BATCH = """
    create or replace temp macro in_batch(id) as
    id between getvariable('first_id') and getvariable('last_id')
"""


def data_files(marts: Marts, shared: dict[str, Any]) -> tuple[str, Iterator[tuple[str, str]]]:
    """A script that sets `run`, and each data file's path and text, made as they are asked for.

    `run` holds `shared`, and what is needed to find a firm in the files and to unpack it.
    """
    ((firms,),) = marts("select count(*) from firm_standing").to_numpy().tolist()
    starts = range(0, firms, _FIRMS_IN_BATCH)
    first_ids = marts(
        f"select firm_id from firm_standing where place % {_FIRMS_IN_SHARD} = 0 order by place"
    )
    run = shared | {
        "words": {name: _word_list(marts, name, rows) for name, rows in WORD_LISTS.items()},
        "units": {name: part.units for name, part in {"standing": STANDING, **PARTS}.items()},
        "first_ids": list(first_ids["firm_id"]),
        "lists": len(starts),
    }
    # A page that stays open while a build replaces the files must not mix the two sets.
    stamp = hashlib.sha256(json.dumps(run).encode()).hexdigest()[:12]
    return f"const run = {json.dumps(run | {'stamp': stamp})};", _batches(marts, starts, stamp)


def _batches(marts: Marts, starts: range, stamp: str) -> Iterator[tuple[str, str]]:
    marts(THREE_DIGITS)
    marts(_IN_BATCH)
    for number, start in enumerate(starts):
        marts(f"""
            create or replace temp table batch as from firm_standing
            where place >= {start} and place < {start + _FIRMS_IN_BATCH};
            set variable first_id = (select min(firm_id) from batch);
            set variable last_id = (select max(firm_id) from batch)
        """)
        texts = {f"list-{number}": marts(_list_query())["text"][0]}
        texts |= {f"firms-{shard}": text for shard, text in marts(_shards_query()).to_numpy()}
        for name, text in texts.items():
            yield f"{FOLDER}/{name}.js", f'received("{name}", "{stamp}", [{text}]);'


def _word_list(marts: Marts, name: str, rows: str) -> list[str]:
    marts(f"""
        create or replace temp table {name}_words as
        select {name}, row_number() over (order by {name}) - 1 as {name}_place
        from (select distinct {name} from {rows} where {name} is not null)
    """)
    return list(marts(f"from {name}_words order by {name}_place")[name])


def _numbers(lists: str) -> str:
    """SQL that writes lists of integers for JavaScript, with a gap for a missing value."""
    return f"replace(to_json({lists})::text, 'null', '')"


def _record(*further: str) -> str:
    fields = ["to_json(firm_id)", "to_json(name)", _numbers(STANDING.packed), *further]
    return "concat('[', " + ", ',', ".join(fields) + ", ']')"


def _list_query() -> str:
    return f"select string_agg({_record()}, ',\n' order by place) as text from {STANDING.source}"


def _shards_query() -> str:
    joins = [f"left join ({_by_firm(*each)}) using (firm_id)" for each in PARTS.items()]
    record = _record("to_json(listing)", *(f"{name}_text" for name in PARTS))
    return f"""
        select place // {_FIRMS_IN_SHARD} as shard, string_agg({record}, ',\n' order by place)
        from {STANDING.source} {" ".join(joins)} group by shard order by shard
    """


def _by_firm(name: str, part: Part) -> str:
    rows = _numbers(f"list_sort(list({part.packed}))")
    return f"select firm_id, {rows} as {name}_text from {part.source} group by firm_id"
