"""Says which of our variables a downloaded series is: by the column map, or as a known series."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from firmstress.intake.column_map import SERIES_FORMATS
from firmstress.intake.headers import ALL_AMOUNTS, IGNORE, Instruction
from firmstress.intake.macro_downloads.known import Meaning, known_meaning, known_names
from firmstress.intake.macro_downloads.series import Series
from firmstress.warehouse.names import match_key, plain_name
from firmstress.warehouse.settings import Settings

_RATE_OF_CHANGE = re.compile(r"(_growth|inflation|_return)$")


class Use(NamedTuple):
    """A series as one of our variables."""

    series: Series
    meaning: Meaning
    # The column map chose it.
    is_mapped: bool = False
    # We know that its growth is on the period before, at an annual rate.
    is_annualised: bool = True
    multiplier: float = 1
    missing: tuple[str, ...] = ()

    @property
    def country(self) -> tuple[str, ...]:
        """Whose it is. Empty for the world's, and for what the user chose whoever's it is."""
        code = self.meaning.country
        return self.series.country or ((known_names(code)[0], code) if code else ())


def about(series: Series, instructions: Sequence[Instruction]) -> list[Instruction]:
    """The rows of the column map that name a series."""
    keys = set(map(match_key, series.names))
    return [each for each in instructions if match_key(each.your_column) in keys]


def uses_of(
    series: Series, instructions: Sequence[Instruction], settings: Settings, is_named: bool
) -> Iterator[Use]:
    """What a series serves as. `is_named` says that its file is called `macro`."""
    own = about(series, instructions)
    name = next((each.column for each in own if each.column), None)
    if name == IGNORE:
        return
    known = known_meaning(series.publisher, series.names)
    as_written = plain_name(series.names[0])
    if series.publisher == "fed" and not known:
        known = Meaning(as_written, None, "USA", _measure(as_written, series))
    # A setting may name a series by its code.
    wanted = {settings.macro_covariate, *settings.risk_factor_variables}
    wanted |= {shock.variable for shock in settings.commodity_scenarios.values()}
    is_wanted = as_written in wanted or (is_named and series.publisher == "fred" and not known)
    if is_wanted and not name and not (known and known.variable == as_written):
        if known:
            yield Use(series, Meaning(as_written, None, None, as_written), is_annualised=False)
        else:
            name = as_written

    use = known and Use(series, known)
    if name and known and name == known.variable:
        use = Use(series, known._replace(country=None), is_mapped=True)
    elif name:
        # The same series under another name is quoted as it was, unless it was a level.
        quoted = known.format if known and known.format == "per_month" else None
        if known and known.format == "level" and _RATE_OF_CHANGE.search(name):
            quoted = "level"
        meaning = Meaning(name, quoted, None, _measure(name, series))
        use = Use(series, meaning, is_mapped=True, is_annualised=series.publisher == "fed")
    if not use:
        return
    for each in own:
        use = use._replace(multiplier=use.multiplier * (each.multiplier or 1))
        if each.format in SERIES_FORMATS:
            use = use._replace(meaning=use.meaning._replace(format=each.format))
    codes = [
        each.missing for each in instructions if each in own or each.your_column == ALL_AMOUNTS
    ]
    yield use._replace(
        missing=tuple(filter(None, codes)),
        is_annualised=use.is_annualised or use.meaning.format in ("level", "per_month"),
        meaning=use.meaning._replace(
            measure=use.meaning.measure + f" times {use.multiplier}" * _is_rescaled(use)
        ),
    )


def _measure(variable: str, series: Series) -> str:
    return "percent" if _RATE_OF_CHANGE.search(variable) else series.names[0]


def _is_rescaled(use: Use) -> bool:
    return use.multiplier != 1 and use.meaning.measure != "percent"


def is_rate_of_change(variable: str) -> bool:
    return bool(_RATE_OF_CHANGE.search(variable))
