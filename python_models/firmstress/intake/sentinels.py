"""Finds the numbers, such as -999, that a file uses for "missing"."""

from collections.abc import Mapping, Sequence

from duckdb import DuckDBPyRelation

from firmstress.intake.notices import Log
from firmstress.intake.tables import listed

_CODES = (
    *(1 - 10**digits for digits in range(2, 13)),
    *(10**digits - 1 for digits in range(6, 13)),
    *(-99.9, -99.99, -999.9, -999.99, -9999.9, -9999.99, -888, -8888, -88888),
)
_FEW = 100


def without_missing_codes(
    rows: DuckDBPyRelation,
    can_be_negative: Mapping[str, bool],
    further: Sequence[str],
    where: str,
    log: Log,
) -> DuckDBPyRelation:
    """Empty the cells whose code is proven, and warn of one that is only suspect.

    A code is proven by standing where no negative number can, and is suspect when it is far more
    common than the numbers next to it. The `further` columns are in the list of that name.
    """
    if not can_be_negative:
        return rows
    known = sorted(can_be_negative.keys() - set(further))
    values = f"cast({listed(known)} as double[]) || further"
    # Most rows have no such number, and need not be taken apart.
    lowest, highest = (
        ", ".join([*known, *[f"list_{end}(further)"] * bool(further)]) for end in ("min", "max")
    )
    suspects = rows.filter(f"least({lowest}) < 0 or greatest({highest}) > 999990")
    codes = _missing_codes(suspects, values, [*known, *further], can_be_negative, where, log)
    cleared = [
        f"if(list_contains({codes[name]}, {name}), null, {name}) as {name}"
        for name in known
        if name in codes
    ]
    if codes.keys() - set(known):
        cells = f"list_zip(further, cast('{[codes.get(n, []) for n in further]}' as double[][]))"
        cleared.append(
            f"list_transform({cells}, lambda c: if(c[1] in c[2], null, c[1])) as further"
        )
    return rows.project(f"* replace ({', '.join(cleared)})") if cleared else rows


def _missing_codes(
    rows: DuckDBPyRelation,
    values: str,
    names: Sequence[str],
    can_be_negative: Mapping[str, bool],
    where: str,
    log: Log,
) -> dict[str, list[float]]:
    near = {code: [code - step * (1 if code > 0 else -1) for step in (1, 2)] for code in _CODES}
    wanted = listed(str(value) for code in _CODES for value in (code, *near[code]))
    cells = rows.project(f"unnest({values}) as value, unnest(range({len(names)})) as place")
    counted = cells.filter("value < 0 or value > 999990").aggregate(
        f"place, if(list_contains(cast({wanted} as double[]), value), value, sign(value)) as code, "
        "count(*)"
    )
    counts: dict[float, dict[str, int]] = {}
    for place, value, count in counted.fetchall():
        counts.setdefault(value, {})[names[place]] = count

    missing: dict[str, list[float]] = {}
    for code in filter(counts.__contains__, _CODES):
        found = counts[code]
        cells_with_it = sum(found.values())
        neighbours = max(sum(counts.get(value, {}).values()) for value in near[code])
        # In a column with other negative numbers, the minus is a convention.
        impossible = [
            name
            for name, count in found.items()
            if code < 0
            and not can_be_negative[name]
            and count > 4 * counts.get(-1, {}).get(name, 0)
        ]
        # Among few negative numbers, even one long run of nines is hardly chance.
        is_rare = impossible or (code <= -999 and sum(counts.get(-1, {}).values()) < _FEW)
        stands_out = cells_with_it > 4 * neighbours + (0 if is_rare else 2 if code == -99 else 1)
        meant = list(found) if impossible and stands_out else impossible
        for name in meant:
            missing.setdefault(name, []).append(code)
        if meant:
            log.warn(
                "signs",
                f"{where}: {code} fills {sum(found[name] for name in meant)} cell(s), also where "
                "no such value can be, so it is read as a code for missing.",
            )
        elif stands_out:
            log.warn(
                "signs",
                f"{where}: {code} fills {cells_with_it} cell(s), and may be a code for missing. If "
                f"so, add a row to column_map.csv with your_column * and missing {code}.",
            )
    return missing
