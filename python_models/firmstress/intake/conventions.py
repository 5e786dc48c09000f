"""Decides, for a whole column, between two ways of reading it."""

from collections.abc import Mapping
from dataclasses import dataclass

from firmstress.intake.headers import Column
from firmstress.intake.notices import Log


@dataclass(frozen=True)
class Convention:
    """Two ways to write a value, such as decimal marks, and the setting that picks one."""

    setting: str
    options: tuple[str, str]


DECIMAL_MARK = Convention("decimal_mark", ("point", "comma"))
DATE_ORDER = Convention("date_order", ("day_first", "month_first"))


@dataclass(frozen=True)
class Evidence:
    """What a column's cells show about the convention that they follow."""

    # For each option, a cell that only it can read.
    proofs: Mapping[str, str]
    # A cell that both can read, differently.
    doubt: str | None


def settle(
    convention: Convention,
    evidence: Mapping[str, Evidence],
    columns: Mapping[str, Column],
    setting: str | None,
    where: str,
    log: Log,
) -> dict[str, str]:
    """Decide how to read each column under `convention`, and refuse one that stays in doubt.

    A column takes the option that the user gave, or that its cells prove, or that the table's other
    columns prove.
    """
    proven_in_table = {option for each in evidence.values() for option in each.proofs}
    # One setting settles every doubt, so it is asked for once.
    chosen, is_doubt_named = {}, False
    for name, found in evidence.items():
        proven = list(found.proofs)
        told = columns[name].format
        if told in convention.options:
            chosen[name] = str(told)
        elif len(proven) == 1 and not (found.doubt and setting in proven_in_table):
            chosen[name] = proven[0]
        elif setting is not None:
            chosen[name] = setting
        elif not proven and len(proven_in_table) == 1:
            (chosen[name],) = proven_in_table
        elif not proven and found.doubt is None:
            chosen[name] = convention.options[0]
        else:
            cause = (
                f"it mixes {' and '.join(map(repr, found.proofs.values()))}"
                if proven
                else f"{found.doubt!r} can be read in two ways"
            )
            chosen[name] = convention.options[0]
            if not proven and is_doubt_named:
                continue
            is_doubt_named |= not proven
            log.refuse(
                f"{where}, column '{columns[name].written}': {cause}. Set '{convention.setting}' "
                f"to {' or '.join(convention.options)}, or give the column's format in "
                "column_map.csv."
            )
    return chosen
