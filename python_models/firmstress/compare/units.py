"""Decides whether the amounts of two sets can be compared, and in which unit."""

import math
from dataclasses import dataclass

from firmstress.report.words import Money, number

# Restatements never move the middle firm's assets this far. A change of unit does.
_LARGEST_REVISION = 1.5


@dataclass(frozen=True)
class Conversion:
    # What puts an old amount in the new set's unit, or None if nothing does.
    factor: float | None
    caution: str = ""


def conversion(old: Money, new: Money, ratio: float | None) -> Conversion:
    """How to convert the old amounts, given each set's declared unit.

    `ratio` is the median of new over old total assets, among the firm-years of both sets. It tells
    accounts in a new unit from the same accounts under a new label.
    """
    change = f"from {unit_name(old)} to {unit_name(new)}"
    if old != new and ratio is not None and math.isclose(ratio, 1):
        return Conversion(
            1,
            f"The unit changed {change}, but the accounts hold the same numbers. The old amounts "
            "are read in the new unit.",
        )
    factor = old.multiple / new.multiple
    agrees = ratio is not None and abs(math.log(ratio / factor)) < math.log(_LARGEST_REVISION)
    if _code(old) != _code(new) and (None not in (old.currency, new.currency) or not agrees):
        return Conversion(
            None, f"The currency changed, {change}, so amounts are not compared. Shares are."
        )
    if ratio is not None and not agrees:
        return Conversion(
            factor,
            f"The same firms' assets for the same years are {number(ratio / factor, ',.4g')} times "
            "what they were. Check 'currency' and 'amount_multiple' before you quote a change in "
            "an amount.",
        )
    converted = f"The unit changed {change}. The old amounts are converted to the new unit."
    return Conversion(factor, "" if old.multiple == new.multiple else converted)


def unit_name(money: Money) -> str:
    currency = money.currency or "an unnamed currency"
    return currency if money.multiple == 1 else f"{money.multiple:,.15g} of {currency}"


def _code(money: Money) -> str:
    return (money.currency or "").strip().casefold()
