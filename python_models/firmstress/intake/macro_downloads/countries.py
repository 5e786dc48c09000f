"""Settles which country the macro history is of."""

import difflib
from collections.abc import Mapping

from firmstress.intake.macro_downloads.known import known_names
from firmstress.warehouse.names import match_key
from firmstress.warehouse.settings import Settings

# A country's name and perhaps its code, as a file gives them.
Country = tuple[str, ...]

_OF_SOURCE = {"us_listed": "USA", "sec": "USA", "cvm": "BRA", "supersociedades": "COL"}
_SHOWN = 6


class Choice:
    """The country that the settings or the source name, or else the only one in the downloads."""

    def __init__(self, by_file: Mapping[str, set[Country]], settings: Settings) -> None:
        self._by_file = by_file
        self._all = sorted(set[Country]().union(*by_file.values()))
        self.name = settings.macro_country or _OF_SOURCE.get(settings.source)
        self._keys = self._names_of(self.name) if self.name else set()
        self.is_inferred = False
        if not self.name and self._all:
            self._keys = self._names_of(self._all[0][0])
            self.is_inferred = all(map(self.includes, self._all))
            if self.is_inferred:
                self.name = self._all[0][0]
            else:
                self._keys = set()
        # The setting is probably misspelled.
        self.is_unheard_of = bool(settings.macro_country) and not any(map(self.includes, self._all))
        self.name = self.name and known_names(self.name)[0]

    def includes(self, country: Country) -> bool:
        return any(match_key(name) in self._keys for name in country)

    def open_question(self) -> str | None:
        """What to ask of the user, if the downloads have several countries and none is chosen."""
        if self.name or not self._all:
            return None
        name, countries = max(self._by_file.items(), key=lambda each: len(each[1]))
        cause = f"{name} has {len(countries)} countries"
        if len(countries) == 1:
            files = {min(own): file for file, own in self._by_file.items() if own}
            cause = " and ".join(f"{file} is of {own[0]}" for own, file in files.items())
            countries = set(files)
        return f"{cause}. Set 'macro_country' to a name or code, such as {_listed(countries)}."

    def not_in(self, file: str) -> str:
        """Say that a file lacks the chosen country, and what it has instead."""
        countries = self._by_file[file]
        if len(countries) == 1:
            return (
                f"{file} is of {min(countries)[0]}, and not of {self.name}. Remove it, or correct "
                "'macro_country'."
            )
        by_key = {match_key(name): country for country in sorted(countries) for name in country}
        close = difflib.get_close_matches(match_key(str(self.name)), by_key, _SHOWN)
        close += [key for key in by_key if key.startswith(match_key(str(self.name)))]
        return (
            f"{file} has no figures for {self.name} among its {len(countries)} countries. Set "
            "'macro_country' to one of their names or codes, such as "
            f"{_listed({by_key[key] for key in close} or countries)}."
        )

    def _names_of(self, name: str) -> set[str]:
        """Every name and code of a country, since one file may have a name and another a code."""
        keys = set(map(match_key, known_names(name)))
        for _ in range(2):
            same = [c for c in self._all if keys.intersection(map(match_key, c))]
            keys |= {match_key(n) for country in same for own in country for n in known_names(own)}
        return keys - {""}


def _listed(countries: set[Country]) -> str:
    shown = sorted(countries)[:: max(1, len(countries) // _SHOWN)][:_SHOWN]
    return "; ".join(" or ".join(filter(None, country)) for country in shown)
