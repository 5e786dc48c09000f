"""Brings an input's amounts into one currency and one unit, or refuses to add them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from firmstress.intake.denominations import (
    UNIT_NAMES,
    Denomination,
    currency_name,
    denomination,
    with_dollars_named,
)
from firmstress.intake.notices import Log

# By currency, and by year or None for any year.
Rates = Mapping[str, Mapping[int | None, float]]


class Statement(NamedTuple):
    """What some rows of a table say about their amounts, as written."""

    currency: str | None
    unit: str | None
    year: int | None


class Stated(NamedTuple):
    """The statements of one table, with the number of rows that make each."""

    where: str
    rows: Mapping[Statement, int]


class Conversion:
    """The factors for one input, whose amounts must also match those `of_statements`."""

    def __init__(
        self,
        input_name: str,
        tables: Sequence[Stated],
        rates: Rates,
        of_statements: Denomination,
        log: Log,
    ) -> None:
        self._input, self._rates, self._log = input_name, rates, log
        self._meanings = [_meanings(table, log) for table in tables]
        currencies: dict[str, str] = {}
        units: Counter[float] = Counter()
        for table, meanings in zip(tables, self._meanings, strict=True):
            for statement, meant in meanings.items():
                if meant.currency:
                    currencies.setdefault(meant.currency, table.where)
                if meant.unit:
                    units[meant.unit] += table.rows[statement]
        if currencies and of_statements.currency:
            currencies.setdefault(of_statements.currency, "statements")
        self._names = with_dollars_named({*currencies, *rates})
        commonest = max(units, key=lambda unit: (units[unit], unit), default=None)
        self.target = Denomination(
            self._one_currency({self._names[name]: at for name, at in currencies.items()}),
            of_statements.unit or commonest,
        )
        if set(units) - {self.target.unit}:
            log.warn(
                "units",
                f"{input_name} has amounts in {' and '.join(map(unit_name, sorted(units)))}, "
                f"which are converted to {unit_name(self.target.unit)}.",
            )
        self._warn_of_silent_rows(tables, bool(rates), len(units) > 1)

    def factors(self, at: int) -> dict[Statement, float]:
        """The factor for each statement of the table at this place."""
        return {
            statement: self._rate(meant.currency, statement.year)
            * (meant.unit / self.target.unit if meant.unit and self.target.unit else 1)
            for statement, meant in self._meanings[at].items()
        }

    def _one_currency(self, found: Mapping[str, str]) -> str | None:
        names = sorted(found)
        if len(names) < 2 and not (names and self._rates):
            return next(iter(names), None)
        if lacking := [name for name in names if name not in self._rates]:
            places = ", ".join(f"{name} in {found[name]}" for name in names)
            self._log.refuse(
                f"Amounts in different currencies cannot be added: {places}. Give "
                "currency_rates.csv the header currency,rate and a line for each of "
                f"{', '.join(lacking)}, with what one of it is worth in the currency to report in, "
                f"such as {lacking[0]},1. If the amounts are converted already, name the column "
                f"of currencies as ignore in column_map.csv, with input {self._input}."
            )
            return None
        home = [name for name, rates in self._rates.items() if set(rates.values()) == {1}]
        if foreign := [name for name in names if name not in home]:
            self._log.warn(
                "units",
                f"Amounts of {self._input} in {', '.join(foreign)} are converted to "
                f"{home[0] if home else 'one currency'} by currency_rates.",
            )
        return home[0] if home else None

    def _rate(self, currency: str | None, year: int | None) -> float:
        rates = self._rates.get(self._names[currency]) if currency else None
        if not rates:
            return 1
        # A table without dates, such as lenders, is of today.
        for key in (year, None) if year else (None, max(each or 0 for each in rates)):
            if key in rates:
                return rates[key]
        self._log.refuse(
            f"currency_rates has no rate for {currency} in {year}, which {self._input} needs. "
            "Add it, or a line without a year for all other years."
        )
        return 1

    def _warn_of_silent_rows(self, tables: Sequence[Stated], *is_mixed: bool) -> None:
        for part, name in enumerate(Denomination._fields):
            for table, meanings in zip(tables, self._meanings, strict=True):
                silent = sum(table.rows[s] for s, meant in meanings.items() if not meant[part])
                if silent and is_mixed[part] and any(m[part] for m in meanings.values()):
                    self._log.warn(
                        "units",
                        f"{table.where}: {silent} row(s) state no {name}, and are not converted. "
                        "Fill it in.",
                    )


def unit_name(unit: float | None) -> str:
    return UNIT_NAMES.get(unit or 1, f"units of {unit or 1:,.0f}")


def _meanings(table: Stated, log: Log) -> dict[Statement, Denomination]:
    units = {each.unit: denomination(each.unit) for each in table.rows if each.unit}
    # A column named unit may as well hold divisions of a business.
    if unknown := sorted(text for text, found in units.items() if not found):
        if known := [text for text, found in units.items() if found and len(text) > 2]:
            log.warn(
                "units",
                f"{table.where} has the units {known[0]!r} and {unknown[0]!r}. The second is not "
                "known, so no row is converted. Write units, thousands or millions.",
            )
        units = {}
    meanings = {}
    for each in table.rows:
        of_unit = units.get(each.unit or "") or Denomination()
        of_currency = (each.currency and denomination(each.currency)) or Denomination()
        currency = of_currency.currency
        if each.currency and not any(of_currency):
            names = with_dollars_named(set(map(currency_name, each.currency.split("|"))))
            currency, *others = sorted(set(names.values()))
            if others:
                log.refuse(
                    f"{table.where} has amounts in {currency} and {others[0]} within one row. "
                    "Give each row in one currency."
                )
        meanings[each] = Denomination(
            currency or of_unit.currency, of_unit.unit or of_currency.unit
        )
    return meanings
