"""Reads one table into typed rows, and mends what runs through the whole of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake.accounts import ACCOUNTS
from firmstress.intake.conversion import Stated, Statement
from firmstress.intake.denominations import denomination
from firmstress.intake.headers import Column
from firmstress.intake.layouts import DENOMINATIONS, FILES, SQL_TYPES, Kind, Layout, is_our_variable
from firmstress.intake.notices import Log
from firmstress.intake.numbers import CURRENCY_SIGN
from firmstress.intake.parsing import IDENTIFIERS, Parsed, Parser
from firmstress.intake.sentinels import without_missing_codes
from firmstress.intake.signs import with_usual_signs
from firmstress.intake.synonyms import usual_meaning
from firmstress.intake.tables import Cells, Table, held, listed, literal
from firmstress.intake.text import tidy
from firmstress.intake.totals import total_rows
from firmstress.warehouse.settings import Settings

_EXPECTED = {
    Kind.AMOUNT: "a number",
    Kind.NUMBER: "a number",
    Kind.FRACTION: "a fraction such as 0.45, or 45%",
    Kind.WHOLE: "a whole number",
    Kind.YEAR: "a year",
    Kind.DATE: "a date",
    Kind.FLAG: "true or false",
}
_WHOLE_IDENTIFIER = "a whole identifier, since it has lost digits. Export the column as text"
_MAY_BE_NEGATIVE = {"capital", "pre_provision_profit"} | {
    name for name, account in ACCOUNTS.items() if account["sign"] == "either"
}
# The year whose rate converts a row's currency.
_YEARS = {
    "statements": "coalesce(fiscal_year, year(period_end))",
    "loans": "year(as_of)",
    "prices": 'year("date")',
}
_MOST_FAULTS, _MANY_COLUMNS = 10, 100


@dataclass(frozen=True)
class Records:
    """A table's typed rows, before multipliers.

    They have the layout's columns, the list `further`, and `unreadable`, `is_total`,
    `source_row`, `stated_currency`, `stated_unit` and `stated_year`.
    """

    rows: DuckDBPyRelation
    columns: Mapping[str, Column]
    further: Sequence[str]
    source_file: str
    stated: Stated


@dataclass(frozen=True)
class TableReader:
    """Reads one table. Problems name it by its path, `where`, and notices by `source_file`."""

    session: DuckDBPyConnection
    input_name: str
    layout: Layout
    settings: Settings
    where: str
    source_file: str
    log: Log

    def read(self, table: Table, matched: Mapping[str, Column]) -> Records:
        cells = table.load(self.session)
        is_read = self.layout.further_columns != "ignored"
        columns = {name: column for name, column in matched.items() if column.is_known or is_read}
        parser = Parser(self.session, cells, columns, self.settings, self.where, self.log)
        parsed = parser.parse(self.layout)
        further = parser.further
        lists = parser.further_cells() if further else None
        unreadable = _unreadable(parsed, columns, lists, [columns[n].written for n in further])
        stated = self._denominations(cells, matched)

        typed = [
            *(
                f'cast({self._value(parsed, name)} as {SQL_TYPES[kind]}) as "{name}"'
                for name, kind in self.layout.columns.items()
            ),
            f"cast({lists.value if lists else '[]'} as double[]) as further",
            *(
                f"cast({stated.get(name, 'null')} as varchar) as stated_{name}"
                for name in DENOMINATIONS
            ),
            f"cast({unreadable} as varchar) as unreadable",
            "source_row",
        ]
        rows = parser.rows.project(
            ", ".join([*typed, f"{_is_data(parsed, columns, lists)} as is_data"])
        )
        # A filter on unheld rows would repeat the whole parse for each column that it names.
        is_cheap = table.is_typed and len(columns) < _MANY_COLUMNS
        rows = _only_data(rows) if is_cheap else held(self.session, rows).filter("is_data")
        if self.input_name in FILES:
            rows = self._mended(
                rows, {name: columns[name] for name in [*parsed, *further]}, further
            )
            self._note_percent_cells(cells, columns)
        if not self.layout.quarantines:
            self._refuse_unreadable(rows)
        if self.layout.further_columns == "variables":
            self._account_for_variables(sorted(columns.keys() - {*parsed, *further}), bool(further))

        # An unreadable cell's words, such as "pending", may begin like a currency's code.
        rows = rows.project(
            "* replace (if(unreadable is null, stated_currency, null) as stated_currency), "
            f"cast({_YEARS.get(self.input_name, 'null')} as integer) as stated_year"
        )
        counts = rows.aggregate("stated_currency, stated_unit, stated_year, count(*)")
        found = {Statement(*key): n for *key, n in counts.fetchall()} if stated else {}
        return Records(rows, columns, further, self.source_file, Stated(self.source_file, found))

    def _value(self, parsed: Mapping[str, Parsed], name: str) -> str:
        if name not in parsed:
            return "null"
        if self.layout.blank_amount_is_zero and self.layout.columns[name] is Kind.AMOUNT:
            return f"if({parsed[name].is_present}, {parsed[name].value}, 0)"
        return parsed[name].value

    def _denominations(self, cells: Cells, matched: Mapping[str, Column]) -> dict[str, str]:
        """SQL for the currency and the unit that a row states, where the table can state them."""
        amounts = [column for column in matched.values() if column.kind is Kind.AMOUNT]
        # With a multiplier on every amount, the user has converted the file already.
        if self.input_name not in FILES or all(abs(each.multiplier) != 1 for each in amounts):
            return {}
        stated, others = {}, {}
        for name, column in matched.items():
            if not column.is_known:
                meant = name if name in DENOMINATIONS else usual_meaning(self.input_name, name)
                text = cells.columns[column.position].text
                if meant in DENOMINATIONS and (meant not in stated or name == meant):
                    stated[meant] = tidy(text)
                elif not cells.columns[column.position].is_all_numbers:
                    others[column.written] = text
        self._doubt_unread_denominations(cells.rows, others)

        stored = [cells.columns[each.position] for each in amounts]
        shown = [each.text for each in stored if not each.is_all_numbers]
        if shown := shown + [each.sign for each in stored if each.sign]:
            texts = f"lower(concat_ws(' ', {', '.join(shown)}))"
            signs = f"list_sort(list_distinct(regexp_extract_all({texts}, '{CURRENCY_SIGN}')))"
            sign = f"if(regexp_matches({texts}, '[^-0-9., ]'), array_to_string({signs}, '|'), '')"
            stated["currency"] = f"coalesce({stated.get('currency', 'null')}, nullif({sign}, ''))"
        return stated

    def _doubt_unread_denominations(self, rows: DuckDBPyRelation, texts: Mapping[str, str]) -> None:
        if not texts:
            return
        cells = f"unnest({listed(texts.values())}) as text, unnest(range({len(texts)})) as place"
        ends = (
            rows.project(cells)
            .filter(r"regexp_full_match(text, '.*\pL.*\pL.*|[€£¥$]')")
            .aggregate("place, min(text), max(text)")
        )
        for place, *found in ends.order("place").fetchall():
            first, last = map(denomination, found)
            if first and last and first != last:
                self.log.warn(
                    "units",
                    f"{self.source_file}, column {list(texts)[place]!r}, has {found[0]} and "
                    f"{found[1]}, and is not read. If the amounts are in those, name it as "
                    f"{'currency' if first.currency else 'unit'} in column_map.csv.",
                )

    def _mended(
        self, rows: DuckDBPyRelation, columns: Mapping[str, Column], further: Sequence[str]
    ) -> DuckDBPyRelation:
        totals = sorted(total_rows(rows, self.input_name, self.layout, self.source_file, self.log))
        is_total = f"source_row in ({', '.join(map(str, totals))})" if totals else "false"
        if self.layout.quarantines:
            rows = rows.project(f"*, {is_total} as is_total")
        elif totals:
            rows = rows.filter(f"not {is_total}")
            self.log.warn(
                "rows",
                f"{self.source_file} has {len(totals)} row(s) of totals, from row {totals[0]} on, "
                "which are left out.",
            )

        numeric = {
            name: name in _MAY_BE_NEGATIVE
            or column.multiplier < 0
            or not (column.is_known or (self.input_name == "macro" and is_our_variable(name)))
            for name, column in columns.items()
            # A scenario's values have limits of their own, and may well be -99.
            if (SQL_TYPES[column.kind] == "double" and self.input_name != "scenarios")
            or name == "days_past_due"
        }
        rows = without_missing_codes(rows, numeric, further, self.source_file, self.log)
        if self.input_name == "statements":
            rows = with_usual_signs(rows, columns, self.source_file, self.log)
        return rows

    def _note_percent_cells(self, cells: Cells, columns: Mapping[str, Column]) -> None:
        signs = {
            name: sign
            for name, column in columns.items()
            if column.kind is Kind.NUMBER and (sign := cells.columns[column.position].sign)
        }
        tests = listed(f"bool_or({sign} = '%')" for sign in signs.values())
        found = cells.rows.aggregate(tests).fetchall()[0][0] if signs else []
        if names := [name for name, is_percent in zip(signs, found, strict=True) if is_percent]:
            self.log.note(
                "units",
                f"{self.source_file}: cells shown in percent are read as shown, so 3% is 3, in "
                f"{', '.join(names[:_MOST_FAULTS])}.",
            )

    def _refuse_unreadable(self, rows: DuckDBPyRelation) -> None:
        faults = rows.filter("unreadable is not null").aggregate(
            "min(source_row) as first, arg_min(unreadable, source_row), count(*) - 1",
            "split_part(unreadable, ':', 1)",
        )
        for row, fault, more in faults.order("first").limit(_MOST_FAULTS).fetchall():
            self.log.refuse(
                f"{self.where}, row {row}, {' '.join(fault.split())}. Correct it"
                f"{f' and {more:,} more of that column' if more else ''}, or leave the cell empty "
                "if it is unknown."
            )

    def _account_for_variables(self, of_text: list[str], has_variables: bool) -> None:
        if not has_variables:
            self.log.refuse(f"{self.where} has no variables. Add a column such as 'gdp_growth'.")
        elif of_text:
            names = ", ".join(of_text)
            self.log.note("layouts", f"{self.source_file}: columns of text are not read: {names}.")


def _only_data(rows: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows that hold data, from a file that each later query reads again.

    Most such files have no blank or unreadable row. Once that is known, a query need not parse
    every column to find them.
    """
    odd = rows.filter("is_data is not true or unreadable is not null")
    if odd.aggregate("count(*)").fetchall()[0][0]:
        return rows.filter("is_data")
    return rows.project("* replace (true as is_data, cast(null as varchar) as unreadable)")


def _is_data(
    parsed: Mapping[str, Parsed], columns: Mapping[str, Column], further: Parsed | None
) -> str:
    """SQL that is false for blank rows, and for the headers that files pasted together repeat."""
    is_filled = [each.is_present for each in parsed.values()]
    is_filled += [f"list_bool_or({further.is_present})"] if further else []
    is_header = [f"{each.written} = {literal(columns[n].written)}" for n, each in parsed.items()]
    filled, header = " or ".join(is_filled) or "false", " and ".join(is_header) or "false"
    return f"({filled}) and ({header}) is not true"


def _unreadable(
    parsed: Mapping[str, Parsed],
    columns: Mapping[str, Column],
    further: Parsed | None,
    headers: Sequence[str],
) -> str:
    """SQL for what is wrong with a row's first unreadable cell, or NULL."""
    cases = []
    for name, each in parsed.items():
        expected = _WHOLE_IDENTIFIER if name in IDENTIFIERS else _EXPECTED.get(columns[name].kind)
        if expected:
            before, after = f"column '{columns[name].written}': '", f"' is not {expected}"
            cases.append(
                f"when {each.is_present} and {each.value} is null "
                f"then {literal(before)} || {each.written} || {literal(after)}"
            )
    if further:
        cells = f"list_zip({further.value}, {further.is_present})"
        at = f"list_position(list_transform({cells}, lambda c: c[1] is null and c[2]), true)"
        cases.append(
            f"when {at} is not null then format('column ''{{}}'': ''{{}}'' is not a number', "
            f"{listed(map(literal, headers))}[{at}], {further.written}[{at}])"
        )
    return f"case {' '.join(cases)} end" if cases else "null"
