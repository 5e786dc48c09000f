"""Writes invented quarters in both layouts of the SEC's Financial Statement Data Sets."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Line(NamedTuple):
    """A line of a statement. It is put before the line `before`, or else last."""

    value: float | str | None
    statement: str | None = "BS"
    label: str = ""
    before: str | None = None
    is_custom: bool = False
    in_parentheses: bool = False
    segments: str = ""
    coreg: str = ""


def income(value, label="", **details):
    return Line(value, "IS", label, **details)


SOUND = {
    "CashAndCashEquivalentsAtCarryingValue": Line(50),
    "AssetsCurrent": Line(400),
    "Assets": Line(1000),
    "AccountsPayableCurrent": Line(90),
    "LongTermDebtCurrent": Line(100),
    "LiabilitiesCurrent": Line(250),
    "LongTermDebtNoncurrent": Line(300),
    "Liabilities": Line(600),
    "RetainedEarningsAccumulatedDeficit": Line(90),
    "StockholdersEquity": Line(400),
    "LiabilitiesAndStockholdersEquity": Line(1000),
    "Revenues": income(800),
    "OperatingIncomeLoss": income(110),
    "InterestExpense": income(30),
    "IncomeTaxExpenseBenefit": income(20),
    "NetIncomeLoss": income(60),
}


@dataclass
class Filing:
    """`changes` give a sound line another value, drop it with None, or add a `Line`."""

    cik: int
    changes: dict = field(default_factory=dict)
    form: str = "10-K"
    sic: str = "3711"
    period: str = "20201231"
    filed: str = "20210301"
    hour: int = 9
    quarters: int = 4
    times: float = 1
    currency: str = "USD"
    coreg: str = ""
    # Further columns of the statements: date, quarters, currency and a multiple of the amounts.
    columns: tuple = ()
    base: dict = field(default_factory=lambda: SOUND)

    @property
    def adsh(self):
        return f"{self.cik:010}-{self.filed[2:4]}-{self.filed[4:]}{self.hour:02}"

    def lines(self):
        lines = list(self.base.items())
        for tag, change in self.changes.items():
            if isinstance(change, Line) and not change.segments:
                lines = [each for each in lines if each[0] != tag]
            tags = [name for name, _ in lines]
            if isinstance(change, Line):
                lines.insert(
                    tags.index(change.before) if change.before else len(lines), (tag, change)
                )
            elif change is None:
                del lines[tags.index(tag)]
            else:
                lines[tags.index(tag)] = (tag, self.base[tag]._replace(value=change))
        return lines


def members(filings, layout="new"):
    """The files of a quarter's zip, by name."""
    facts = "adsh tag version ddate qtrs uom segments coreg value footnote"
    if layout == "old":
        facts = "adsh tag version coreg ddate qtrs uom value footnote"
    headers = {
        "sub.txt": "adsh cik name sic countryba stprba form period fy filed accepted",
        "num.txt": facts,
        "pre.txt": "adsh report line stmt inpth rfile tag version plabel negating",
    }
    files = {name: [header.split()] for name, header in headers.items()}

    def add(file, **cells):
        files[file].append([cells.get(column, "") for column in files[file][0]])

    for each in filings:
        own = vars(each) | {"adsh": each.adsh}
        accepted = f"{each.filed} {each.hour:02}:00"
        add("sub.txt", **own, name=f'FIRM "{each.cik}', accepted=accepted, countryba="US")
        columns = [(each.period, each.quarters, each.currency, each.times), *each.columns]
        for at, (tag, line) in enumerate(each.lines()):
            key = {"adsh": each.adsh, "tag": tag}
            key["version"] = each.adsh if line.is_custom else "us-gaap/2020"
            if line.statement:
                place = {"report": 2 + (line.statement != "BS"), "line": at, "stmt": line.statement}
                add("pre.txt", **key, **place, inpth=int(line.in_parentheses), plabel=line.label)
            for day, quarters, currency, times in columns:
                if line.segments and layout == "old":
                    continue
                is_number = isinstance(line.value, int | float)
                add(
                    "num.txt",
                    **key,
                    ddate=day,
                    qtrs=0 if line.statement in ("BS", None) else quarters,
                    uom=currency,
                    segments=line.segments,
                    coreg=line.coreg or each.coreg,
                    value=f"{line.value * times:.4f}" if is_number else line.value or "",
                )
    return {
        name: "".join("\t".join(map(str, row)) + "\n" for row in rows)
        for name, rows in files.items()
    }
