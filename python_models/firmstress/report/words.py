"""Numbers and names as a reader expects them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

_SCALES = (("trillion", 1e12), ("billion", 1e9), ("million", 1e6), ("thousand", 1e3))
_LABELS = {
    "all": "All",
    "gdp_growth": "GDP growth",
    "credit_to_gdp": "Credit to GDP",
    "cross_effect": "Cross-effect",
    "balance_sheet": "Balance-sheet simulation",
    "intensity_accounts": "Forward intensities, all firms",
    "intensity_market": "Forward intensities, listed firms",
    "vasicek": "Stylised book",
    "vasicek_simulated": "Stylised book, simulated",
    "book_vasicek": "Basel correlation",
    "book_frailty": "With frailty",
    "book_independent": "Without frailty",
    "configured": "This run",
    "printed": "The paper's rules",
    "real_accounts": "PD model on real accounts",
    "past_due_30": "arrears of 30 days",
    "past_due_90": "arrears of 90 days",
    "non_performing": "non-performance (over 90 days past due, or insolvent)",
}


def label(name: str) -> str:
    plain = name.replace("_", " ")
    return _LABELS.get(name, plain[:1].upper() + plain[1:])


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "\N{HORIZONTAL ELLIPSIS}"


def shorten_in_ascii(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def with_ascii_signs(text: str) -> str:
    """Replace the minus and the space in our numbers, which older consoles' code pages lack."""
    return text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{MINUS SIGN}", "-")


def listed(items: Sequence[str]) -> str:
    """Join items as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def number(value: Any, form: str = ",.0f") -> str:
    return (
        "n/a"
        if pd.isna(value)
        else format(value, "z" + form if form[0] != "+" else form).replace("-", "\N{MINUS SIGN}")
    )


def three_digits(value: Any) -> str:
    """A number with three significant digits, but no more than two decimals."""
    is_sized = pd.notna(value) and value != 0
    digits = max(0, min(2, 2 - math.floor(math.log10(abs(value))))) if is_sized else 0
    return number(value, f",.{digits}f")


def percent(value: Any) -> str:
    return number(value, ".1%")


def small_percent(value: Any) -> str:
    return number(value, ".2%")


def decimal(value: Any) -> str:
    return number(value, ".3f")


@dataclass(frozen=True)
class Money:
    """Writes amounts in the currency, scaled to thousands, millions and so on."""

    currency: str | None
    # What 1 in the statements stands for.
    multiple: float

    def __call__(self, amount: Any) -> str:
        if pd.isna(amount):
            return "n/a"
        word, divisor = self._scale(amount)
        words = [self.currency, three_digits(amount / divisor), word]
        return "\N{NO-BREAK SPACE}".join(filter(None, words))

    def axis(self, largest: float) -> tuple[str, float]:
        """A unit for amounts up to `largest`, and what to divide them by."""
        word, divisor = self._scale(largest)
        return f"{self.currency or ''} {word}".strip() or "in statement units", divisor

    def _scale(self, amount: float) -> tuple[str, float]:
        word, size = next((s for s in _SCALES if abs(amount) * self.multiple >= s[1]), ("", 1))
        return word, size / self.multiple
