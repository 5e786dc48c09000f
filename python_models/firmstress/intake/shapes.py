"""Recognises tables that have no row per record, such as those with years across the columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from duckdb import DuckDBPyConnection

from firmstress.intake import dates, reshaping
from firmstress.intake.headers import IGNORE, Headers
from firmstress.intake.layouts import DENOMINATIONS, Kind
from firmstress.intake.synonyms import usual_meaning
from firmstress.intake.tables import Table
from firmstress.warehouse.names import match_key

# The headers of a column that names accounts or variables, and of the one with their values.
_LABELS = re.compile(
    "(account|item|lineitem|line|concept|variable|indicator|series|metric|measure|field|tag"
    "|cuenta|concepto|conta|rubrica|compte|poste|konto|position)(name)?"
)
_VALUES = re.compile("value|amount|obsvalue|valor|importe|monto|saldo|valeur|montant|wert|betrag")
_YEAR = r"(?:fy ?)?(?:19|20)\d\d(?:[-/](?:\d\d)?\d\d)?|fy ?\d\d"
_DAY = r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?[ -][a-z]{3,}[ -]\d{4}|[a-z]{3}[ -]\d{4}"
# How each input may write a period in a header, by the column that it would fill.
_PERIODS = {
    "statements": {"period_end": _DAY, "fiscal_year": _YEAR},
    "macro": {
        "quarter": r"\d{4}[ -]?q[1-4]|q[1-4][ -]?\d{4}",
        "date": rf"{_DAY}|\d{{4}}[m-](?:0[1-9]|1[0-2])",
        "year": _YEAR,
    },
    "scenarios": {"horizon": r"(?:(?:year|horizon|[yh]|t\+?)[ _]?)?\d\d?"},
}
_DATE_HEADERS = ("date", "observationdate", "period", "timeperiod", "time")


class Shapes:
    """Gives one input's tables a row per record."""

    def __init__(self, session: DuckDBPyConnection, input_name: str, headers: Headers) -> None:
        self._session, self._input, self._headers = session, input_name, headers
        self._periods = _PERIODS.get(input_name, {})

    def is_plain(self, table: Table) -> bool:
        """Whether the table already has a row per record, or its input knows no other shape."""
        if not self._periods:
            return True
        names = [self._name(cell) for cell in table.header]
        if self._input == "statements":
            amounts = [name for name in names if name in self._headers.layout.of_kind(Kind.AMOUNT)]
            return self._headers.fits(table.header) and bool(amounts)
        is_long = any(map(_LABELS.fullmatch, names)) and any(map(_VALUES.fullmatch, names))
        return self._headers.fits(table.header) and not is_long

    def recognise(self, row: Sequence[str]) -> int:
        """Score a row as the header of a table in any shape."""
        splits = [self._split(cell) for cell in row if cell.strip()]
        names = {self._name(rest) for rest, _, _ in splits}
        has_amounts = any(re.fullmatch(r"[-(]?\d[\d.,' ]*\)?", rest) for rest, _, _ in splits)
        are_periods = len(splits) > 1 and any(period for _, _, period in splits) and not has_amounts
        return (
            len({self._meaning(rest) for rest, _, _ in splits} - {None})
            + sum(bool(_LABELS.fullmatch(name) or _VALUES.fullmatch(name)) for name in names)
            + 2 * (are_periods or (len(row) == 2 and not row[0] and not has_amounts))
            + bool(self._input == "macro" and names.intersection(_DATE_HEADERS))
        )

    def reshaped(self, table: Table, name: str, is_one_of_many: bool) -> Table:
        """The table with a row per record, as far as its shape is recognised.

        `name` is that of its sheet or file, which may stand for a year, an account or a firm.
        """
        first_header = table.header
        table = self._with_periods_down(self._with_one_header(table), name)
        table = self._with_accounts_across(table)
        if self._input == "statements":
            table = self._with_name_as_key(table, name, is_one_of_many)
        return replace(table, first_header=first_header)

    def dated(self, table: Table) -> Table:
        """Macro history, with a column of dates named for how often they come."""
        names = [self._name(cell) for cell in table.header]
        own = [at for at, name in enumerate(names) if name in self._headers.layout.columns]
        found = own or [at for at, name in enumerate(names) if name in _DATE_HEADERS][:1]
        if len(found) != 1:
            return table
        cells = reshaping.distinct(table.load(self._session), found[0])
        if all(re.fullmatch(r"\d{4}\s*-?q[1-4]|q[1-4]\s*-?\d{4}", cell.lower()) for cell in cells):
            meant = "quarter"
        elif not own and all(re.fullmatch(r"\d{4}", cell) for cell in cells):
            meant = "year"
        else:
            years = list(dates.years_in(cells).values())
            most = max(map(years.count, set(years)), default=0)
            is_told = names[found[0]] in ("quarter", "month") and (most > 1 or len(years) < 3)
            if is_told or len(years) < len(cells) / 2:
                return table
            meant = "year" if most == 1 else "quarter" if most <= 4 else "month"
        if meant == names[found[0]] or not cells:
            return table
        header = [meant if at == found[0] else cell for at, cell in enumerate(table.header)]
        shape = ", and ".join(filter(None, [table.shape, f"a date for each {meant}"]))
        first_header = table.first_header or table.header
        return replace(table, header=header, shape=shape, first_header=first_header)

    def _name(self, cell: str) -> str:
        return self._headers.our_name(cell) or match_key(cell)

    def _meaning(self, cell: str) -> str | None:
        """Our name for a header, or the likely one, which helps only to see the table's shape."""
        return self._headers.our_name(cell) or usual_meaning(self._input, cell)

    def _split(self, cell: str) -> tuple[str, str, str]:
        """A header cell's name, the column that its period would fill, and that period."""
        text = re.sub(r"\[YR\d{4}]|\.0$", "", cell).strip()
        if self._headers.our_name(text) is None:
            for column, period in self._periods.items():
                for pattern in (
                    rf"(?P<rest>)(?P<period>{period})",
                    rf"(?P<rest>.*?\D)[\s_.:(-]*(?P<period>{period})\)?",
                    rf"(?P<period>{period})[\s_.:-]+(?P<rest>\D.*)",
                ):
                    if found := re.fullmatch(pattern, text, flags=re.IGNORECASE | re.DOTALL):
                        rest = found["rest"].strip(" \n_.:(-")
                        if column == "horizon":
                            return rest, column, re.sub(r"\D", "", found["period"])
                        # "net 2023" is no month.
                        if column not in ("period_end", "date") or dates.readings(found["period"]):
                            return rest, column, found["period"]
        return text, "", ""

    def _with_one_header(self, table: Table) -> Table:
        """Join a header of two rows, of which one has the periods and the other the accounts."""
        has_period = any(self._meaning(cell) in self._periods for cell in table.header)
        for is_below, row in enumerate(table.neighbours):
            other = [*row, *[""] * len(table.header)][: len(table.header)]
            for periods, names in ((other, table.header), (table.header, other)):
                places = [at for at, cell in enumerate(periods) if self._is_bare_period(cell)]
                accounts = [self._meaning(cell) for cell in names[min(places or [0]) :]]
                is_of_periods = len(places) > 1 and len(places) == sum(
                    map(bool, periods[places[0] :])
                )
                if is_of_periods and self._are_amounts(accounts) and not has_period:
                    header = reshaping.joined(names, periods, places[0])
                    load = partial(reshaping.without_first_row, table) if is_below else table.load
                    return replace(table, header=header, load=load)
        return table

    def _is_bare_period(self, cell: str) -> bool:
        rest, _, period = self._split(cell)
        return bool(period) and not rest

    def _are_amounts(self, names: Sequence[str | None]) -> bool:
        return any(name in self._headers.layout.of_kind(Kind.AMOUNT) for name in names)

    def _with_periods_down(self, table: Table, name: str) -> Table:
        splits = [self._split(cell) for cell in table.header]
        kinds = [column for _, column, _ in splits if column]
        names = map(self._headers.our_name, table.header)
        if not kinds or {*self._periods, "month"}.intersection(names):
            return table
        column = max(kinds, key=kinds.count)
        places: dict[str, dict[str, int]] = {}
        spellings: dict[str, str] = {}
        for at, (rest, kind, period) in enumerate(splits):
            if kind == column:
                bare = name if self._are_amounts([self._headers.our_name(name)]) else "value"
                spelling = spellings.setdefault(match_key(rest), rest or bare)
                if places.setdefault(spelling, {}).setdefault(period, at) != at:
                    return table
        moved = {at for own in places.values() for at in own.values()}
        kept = [at for at in range(len(splits)) if at not in moved]
        return replace(
            table,
            header=[*(table.header[at] for at in kept), column, *places],
            load=partial(reshaping.melted, table, kept, list(places.values())),
            shape="periods across the columns",
            is_typed=False,
        )

    def _with_accounts_across(self, table: Table) -> Table:
        names = [self._name(cell) for cell in table.header]
        values = [at for at, name in enumerate(names) if _VALUES.fullmatch(name)]
        if len(values) != 1 or self._are_amounts(names):
            return table
        ours = (*self._headers.layout.columns, *DENOMINATIONS, "date")
        others = [at for at, name in enumerate(names) if name not in (*ours, IGNORE)]
        cells = table.load(self._session)
        labels = {at: reshaping.distinct(cells, at) for at in others if at != values[0]}

        def fitness(at: int) -> tuple[int, int, bool]:
            known = sum(self._headers.our_name(cell) is not None for cell in labels[at])
            usual = sum(usual_meaning(self._input, cell) is not None for cell in labels[at])
            return known, usual, bool(_LABELS.fullmatch(names[at]) or not names[at])

        label = max(labels, key=fitness, default=None)
        if label is None or not (any(fitness(label)) or (table.shape and len(labels) == 1)):
            return table
        keys = [at for at, name in enumerate(names) if name in ours]
        if self._input == "statements" and not self._headers.fits(table.header):
            # The firm may be in a column that is not named yet.
            keys += [at for at in labels if at != label]
        owner = [at for at in keys if names[at] in ("firm_id", "scenario")] if table.shape else []
        what = "account" if self._input == "statements" else "variable"
        accounts = list({cell.lower(): cell for cell in labels[label]}.values())
        return replace(
            table,
            header=[*(table.header[at] for at in keys), *accounts],
            load=partial(reshaping.pivoted, table, keys, owner, label, values[0], accounts),
            shape=", and ".join(filter(None, [f"a row per {what}", table.shape])),
            is_typed=False,
        )

    def _with_name_as_key(self, table: Table, name: str, is_one_of_many: bool) -> Table:
        names = list(map(self._headers.our_name, table.header))
        years = re.findall(rf"(?<!\d)(?:{_YEAR})(?!\d)", name, flags=re.IGNORECASE)
        has_period = any(self._meaning(cell) in self._periods for cell in table.header)
        is_one_firm = table.shape and all(
            ours in (*self._periods, *DENOMINATIONS) or at > 0 for at, ours in enumerate(names)
        )
        if len(years) == 1 and not has_period:
            column, value = "fiscal_year", years[0]
        elif (
            is_one_of_many
            and is_one_firm
            and "firm_id" not in map(self._meaning, table.header)
            and "total_assets" in names
        ):
            column, value = "firm_id", name
        else:
            return table
        return replace(
            table,
            header=[*table.header, column],
            load=partial(reshaping.with_constant, table, value),
            shape=", and ".join(filter(None, [table.shape, f"{column} {value} from its name"])),
        )
