"""Reads what amounts are in: a currency and a unit, as a column or a sign states them."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from firmstress.warehouse.names import plain_name

UNIT_NAMES = {1.0: "units", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}
_UNITS = {
    1.0: "units?|ones?|actuals?|unidad(es)?|unidades?|unites?|einheit(en)?|1",
    1e3: "thousands?|thou|ths?|k|000s?|1000|mil|miles|milhar(es)?|milliers?|tausend|tsd",
    1e5: "lakhs?",
    1e6: "millions?|mn|mm|m|mio|mill?n|millon(es)?|milh(ao|oes)|millionen|1000000",
    1e7: "crores?",
    1e9: "billions?|bn|b|mrd|milliards?|milliarden|bilh(ao|oes)|1000000000",
}
_SIGNS = {
    **{"€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR", "₩": "KRW", "₽": "RUB", "$": "$"},
    **{"US$": "USD", "R$": "BRL", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD"},
    **{"EURO": "EUR", "EUROS": "EUR", "YEN": "JPY", "REAL": "BRL", "REAIS": "BRL", "RMB": "CNY"},
}
# Currencies that are written with a bare dollar sign.
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "COP", "CLP", "ARS", "UYU")


class Denomination(NamedTuple):
    """Either part is None where nothing states it."""

    currency: str | None = None
    unit: float | None = None


def denomination(text: str) -> Denomination | None:
    """What a text such as "EUR", "thousands" or "kEUR" states, or None if it is something else."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"(?<=\d)[ ,.](?=000)|\.0$", "", text)
    currencies: set[str] = set()
    units: set[float | None] = set()
    for word in re.findall(r"[^\W\d_]*[$€£¥₹₩₽]|\w+", text):
        glued = re.fullmatch(r"([kKmMT]?)([A-Z]{3}|[A-Z]*[$€£¥])(k|m|mn|bn|)", word)
        if unit := _unit(word):
            units.add(unit)
        elif currency := _currency(word):
            currencies.add(currency)
        elif glued and (currency := _currency(glued[2])):
            currencies.add(currency)
            units.add(_unit((glued[1] + glued[3]).replace("T", "k")))
        elif word.lower() not in ("in", "of", "de", "en", "em"):
            return None
    if len(currencies) > 1 or len(units) > 1 or not (currencies or units):
        return None
    return Denomination(next(iter(currencies), None), next(iter(units), None))


def currency_name(text: str) -> str:
    """One spelling for a text that is known to name a currency."""
    found = denomination(text)
    return found.currency if found and found.currency else text.strip().upper()


def with_dollars_named(currencies: set[str]) -> dict[str, str]:
    """Each currency's name, where a bare $ is the one dollar or peso among them."""
    dollars = currencies.intersection(_DOLLARS)
    return {c: next(iter(dollars)) if c == "$" and len(dollars) == 1 else c for c in currencies}


def _unit(word: str) -> float | None:
    return next((u for u, words in _UNITS.items() if re.fullmatch(words, plain_name(word))), None)


def _currency(word: str) -> str | None:
    code = word.upper().removesuffix("$")
    return _SIGNS.get(word.upper()) or (code if len(code) == 3 and code in _codes() else None)


@cache
def _codes() -> set[str]:
    from babel.numbers import list_currencies

    return list_currencies()
