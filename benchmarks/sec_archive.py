"""Writes an invented archive of the SEC's data sets, with quarters of today's size.

    python benchmarks/sec_archive.py FOLDER YEARS

The four quarters of one year are generated. Every further year repeats their facts for other
firms, so it costs as much to read and nothing to generate.
"""

import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import duckdb

from firmstress.intake.tables import literal

# Annual reports in each quarter of a year. The other filings are quarterly.
_ANNUAL_REPORTS = (5000, 900, 500, 500)
_FILINGS, _LINES, _FACTS_PER_LINE = 7000, 100, 5
# The lines that are read, as shares of assets.
_SHARES = {
    "BS": {
        "CashAndCashEquivalentsAtCarryingValue": 0.1,
        "AccountsReceivableNetCurrent": 0.1,
        "InventoryNet": 0.1,
        "AssetsCurrent": 0.4,
        "PropertyPlantAndEquipmentNet": 0.3,
        "Goodwill": 0.1,
        "Assets": 1,
        "AccountsPayableCurrent": 0.1,
        "ShortTermBorrowings": 0.02,
        "LongTermDebtCurrent": 0.03,
        "LiabilitiesCurrent": 0.25,
        "LongTermDebtNoncurrent": 0.3,
        "Liabilities": 0.6,
        "CommonStockValue": 0.01,
        "AdditionalPaidInCapital": 0.19,
        "RetainedEarningsAccumulatedDeficit": 0.2,
        "StockholdersEquity": 0.4,
        "LiabilitiesAndStockholdersEquity": 1,
    },
    "IS": {
        "RevenueFromContractWithCustomerExcludingAssessedTax": 0.8,
        "Revenues": 0.9,
        "CostOfRevenue": 0.6,
        "GrossProfit": 0.3,
        "OperatingExpenses": 0.2,
        "OperatingIncomeLoss": 0.1,
        "InterestExpenseNonoperating": 0.02,
        "IncomeTaxExpenseBenefit": 0.02,
        "NetIncomeLoss": 0.06,
    },
    "CF": {
        "ProfitLoss": 0.06,
        "DepreciationDepletionAndAmortization": 0.04,
        "NetCashProvidedByUsedInOperatingActivities": 0.1,
        "PaymentsOfDividends": 0.02,
        "InterestPaidNet": 0.02,
    },
}


def write_archive(folder: Path, years: int) -> None:
    """Write four zips for each year."""
    for quarter, annual_reports in enumerate(_ANNUAL_REPORTS, start=1):
        facts = folder / "facts"
        _write_facts(facts, quarter)
        for year in range(years):
            path = folder / f"{2010 + year}q{quarter}.zip"
            shutil.copyfile(facts, path)
            with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("sub.txt", _submissions(year, quarter, annual_reports))
        facts.unlink()


def _submissions(year: int, quarter: int, annual_reports: int) -> str:
    rows = ["adsh\tcik\tname\tsic\tform\tperiod\tfiled"]
    for filing in range(_FILINGS):
        cik = (10 * year + quarter) * _FILINGS + filing
        form = "10-K" if filing < annual_reports else "10-Q"
        sic = 1000 + filing * 37 % 8000
        rows.append(
            f"{filing:010}-24-{quarter:06}\t{cik}\tF{cik}\t{sic}\t{form}\t20231231\t20240301"
        )
    return "\n".join(rows) + "\n"


def _write_facts(path: Path, quarter: int) -> None:
    known = [(form, *line) for form, lines in _SHARES.items() for line in lines.items()]
    others = [
        (("BS", "IS", "CF")[at % 3], f"IncreaseDecreaseInOtherOperatingCapitalNumber{at}", 0.01)
        for at in range(_LINES - len(known))
    ]
    with (
        duckdb.connect() as session,
        tempfile.TemporaryDirectory() as scratch,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        session.execute("create table lines (line int, stmt text, tag text, share double)")
        rows = [(at, *line) for at, line in enumerate(known + others)]
        session.executemany("insert into lines values (?, ?, ?, ?)", rows)
        session.execute(f"""
            create view shown as
            select printf('%010d-24-%06d', filing, {quarter}) as adsh, filing, lines.*
            from range({_FILINGS}) as filings (filing), lines
        """)
        queries = {
            "pre.txt": """
                select adsh, list_position(['BS', 'IS', 'CF'], stmt) as report, line, stmt,
                    0 as inpth, 'H' as rfile, tag, 'us-gaap/2023' as version,
                    'The wording of line ' || line || ' in filing ' || filing as plabel,
                    0 as negating
                from shown
            """,
            # Three years of the whole firm and two segments, in no order, as in the SEC's files.
            "num.txt": f"""
                select adsh, tag, 'us-gaap/2023' as version, (2023 - fact % 3) || '1231' as ddate,
                    if(stmt = 'BS', 0, 4) as qtrs, 'USD' as uom,
                    if(fact > 2, 'BusinessSegments=Segment' || fact || ';ConsolidationItems='
                        || 'OperatingSegments;', null) as segments,
                    null as coreg,
                    cast(share * (1e6 + hash(adsh, fact) % 1e9) as decimal(28, 4)) as value,
                    null as footnote
                from shown, range({_FACTS_PER_LINE}) as facts (fact)
                order by hash(adsh, tag, fact)
            """,
        }
        for name, query in queries.items():
            plain = Path(scratch, name)
            session.execute(f"copy ({query}) to {literal(str(plain))} (delimiter '\t')")
            archive.write(plain, name)


if __name__ == "__main__":
    write_archive(Path(sys.argv[1]), int(sys.argv[2]))
