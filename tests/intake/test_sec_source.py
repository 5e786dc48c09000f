"""The `sec` source, on an invented filing for each trap and on real quarters."""

import csv
import io
import zipfile

import pytest

from cvm_files import write_zip
from reading import Checked
from running import firmstress_build, real_data
from sec_files import SOUND, Filing, Line, income, members

LATER = {"form": "10-K/A", "filed": "20210601"}
YEAR_BEFORE = ("20191231", 4, "USD", 0.5)
SHORT = {"before": "LiabilitiesCurrent"}
LONG = {"before": "Liabilities"}
NO_DEBT = {"LongTermDebtCurrent": None, "LongTermDebtNoncurrent": None}
DEBT = "short_term_debt, long_term_debt"

# By what they show: the changes to a sound filing, some of our accounts, and their values.
READINGS = {
    "a sound filing": (
        {},
        f"total_assets, total_liabilities, equity, cash, {DEBT}, sales, operating_costs, "
        "operating_profit, financial_costs, pretax_profit, net_profit, market_value",
        (1000, 600, 400, 50, 100, 300, 800, 690, 110, 30, 80, 60, None),
    ),
    "segments and co-registrants are not added": (
        {
            "Revenues": income(9000, segments="BusinessSegments=Cars;"),
            "Cash": Line(7, coreg="Subsidiary"),
        },
        "sales, cash",
        (800, 50),
    ),
    "liabilities leave out minorities and temporary equity": (
        {
            "Liabilities": None,
            "StockholdersEquity": 330,
            "MinorityInterest": Line(40),
            "OurShares": Line(30, label="Redeemable preferred stock", is_custom=True),
        },
        "total_liabilities, equity",
        (600, 400),
    ),
    "minorities count once": (
        {
            "Liabilities": None,
            "StockholdersEquity": 360,
            "MinorityInterest": Line(40),
            "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest": Line(400),
        },
        "total_liabilities",
        (600,),
    ),
    "liabilities tagged on the grand total": ({"Liabilities": 1000}, "total_liabilities", (600,)),
    "liabilities of a subsidiary in parentheses": (
        {"Liabilities": Line(580, in_parentheses=True)},
        "total_liabilities",
        (600,),
    ),
    "a part of sales is not the whole": (
        {"Revenues": 30, "RevenueFromContractWithCustomerExcludingAssessedTax": income(770)},
        "sales",
        (770,),
    ),
    "parts of sales without a total": (
        {
            "Revenues": None,
            "SalesRevenueGoodsNet": income(500),
            "SalesRevenueServicesNet": income(300),
            "CostsAndExpenses": income(690),
        },
        "sales",
        (800,),
    ),
    "a total of sales under the filer's own tag": (
        {
            "Revenues": None,
            "SalesRevenueGoodsNet": income(500),
            "AllOfIt": income(800, "Total net revenues", is_custom=True),
        },
        "sales",
        (800,),
    ),
    "a loss that equals the costs shows no sales": (
        {"Revenues": None, "OperatingIncomeLoss": -70, "OperatingExpenses": income(70)},
        "sales",
        (0,),
    ),
    "sales that are not shown are unknown": ({"Revenues": ""}, "sales", (None,)),
    "operating profit is profit before tax and net interest": (
        {"OperatingIncomeLoss": None, "InvestmentIncomeInterest": income(4)},
        "operating_profit",
        (106,),
    ),
    "operating profit tagged after interest": (
        {"OperatingIncomeLoss": 80},
        "operating_profit",
        (110,),
    ),
    "without interest a borrower's operating profit is unknown": (
        {"OperatingIncomeLoss": None, "InterestExpense": None},
        "operating_profit, financial_costs",
        (None, None),
    ),
    "interest with a minus, under a later tag": (
        {"InterestExpense": None, "InterestExpenseNonoperating": income(-30)},
        "financial_costs",
        (30,),
    ),
    "interest paid stands in": (
        {"InterestExpense": None, "InterestPaidNet": Line(28, "CF")},
        "financial_costs",
        (28,),
    ),
    "a tax with the wrong sign": (
        {"IncomeTaxExpenseBenefit": -20, "Ebt": income(80, "Income before taxes", is_custom=True)},
        "taxes, pretax_profit",
        (20, 80),
    ),
    "net profit has the minorities' share": (
        {"NetIncomeLoss": 55, "NetIncomeLossAttributableToNoncontrollingInterest": income(5)},
        "net_profit",
        (60,),
    ),
    "lines of debt add up, without operating leases or assets": (
        {
            "Held": Line(9, label="Bonds held", before="Assets", is_custom=True),
            "CommercialPaper": Line(20, **SHORT),
            "OurLoan": Line(5, label="Term loan", is_custom=True, **SHORT),
            "OurNotes": Line(25, label="5% senior notes due 2030", is_custom=True, **LONG),
            "OperatingLeaseLiabilityNoncurrent": Line(15, label="Operating leases", **LONG),
        },
        DEBT,
        (125, 325),
    ),
    "a subtotal of debt counts once": (
        {
            "LongTermDebtNoncurrent": 60,
            "SeniorLongTermNotes": Line(40, **LONG),
            "LongTermDebtAndCapitalLeaseObligations": Line(100, **LONG),
        },
        DEBT,
        (100, 100),
    ),
    "the current part of debt counts once": (
        {
            "LongTermDebtCurrent": 10,
            "LongTermDebtNoncurrent": 90,
            "LongTermDebt": Line(100, **LONG),
        },
        DEBT,
        (10, 90),
    ),
    "debt in a note is not added": ({"LongTermDebt": Line(400, None)}, DEBT, (100, 300)),
    "a balance sheet without debt shows none": (
        NO_DEBT | {"InterestExpense": None},
        f"{DEBT}, financial_costs",
        (0, 0, 0),
    ),
    "a firm that pays interest has debt somewhere": (NO_DEBT, DEBT, (None, None)),
    "debt that is given only by segment is unknown": (
        {"LongTermDebtNoncurrent": None, "SecuredLongTermDebt": Line(300, segments="A=B;", **LONG)},
        DEBT,
        (None, None),
    ),
    "the user's tags": (
        {
            "Revenues": None,
            "Turnover": income(810, is_custom=True),
            "Float": Line(3, is_custom=True),
            "LongTermLineOfCredit": Line(11, **LONG),
        },
        "sales, cash, long_term_debt",
        (810, 3, 300),
    ),
}
OWN_TAGS = "account,tag,rank\nsales,abc:Turnover,\ncash,Float,0\nignore,LongTermLineOfCredit,\n"
FIRST_READING = 100

FILINGS = [
    Filing(1, columns=(YEAR_BEFORE, ("20181231", 4, "USD", 0.1), ("20201231", 1, "USD", 1))),
    Filing(2),
    Filing(2, times=2, **LATER),
    Filing(3),
    Filing(3, base={name: SOUND[name] for name in ("Assets", "Liabilities")}, times=2, **LATER),
    Filing(4),
    Filing(4, times=2, form="10-K/A", hour=15),
    Filing(5, form="10-Q"),
    Filing(6, form="20-F"),
    Filing(7, sic="6021"),
    Filing(8, coreg="ParentCompany"),
    Filing(9, currency="CAD", columns=(("20191231", 4, "CAD", 1), ("20201231", 4, "USD", 0.8))),
    Filing(10, period="20210131", filed="20210401", sic="5311"),
    Filing(11, form="10-KT", quarters=2, columns=(("20200531", 4, "USD", 0.5),), sic="6512"),
    Filing(12, {"Assets": "1O00"}),
    Filing(13, {"LiabilitiesAndStockholdersEquity": 1200}),
    Filing(14, times=0),
    Filing(15, base={"Revenues": SOUND["Revenues"]}),
    Filing(16, {"InvestmentOwnedAtFairValue": Line(900)}, sic=""),
    Filing(17, sic=""),
    Filing(18, sic="100"),
    Filing(19, sic="2834"),
    Filing(20, period="20191231", filed="20200301"),
    Filing(20, columns=(YEAR_BEFORE,)),
    *(Filing(cik, each[0]) for cik, each in enumerate(READINGS.values(), FIRST_READING)),
]


def write_quarter(folder, layout):
    write_zip(folder / "2021q1.zip", members(FILINGS, layout))
    (folder / "sec_tags.csv").write_text(OWN_TAGS)
    (folder / "sector_map.csv").write_text("industry_code,sector\n283,medicines\n")


@pytest.fixture(scope="module", params=["old", "new"])
def invented(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sec")
    write_quarter(folder, request.param)
    checked = Checked(folder, source="sec")
    assert not checked.problems
    return checked


def kept(checked, cik, columns="fiscal_year, total_assets"):
    return checked(f"select {columns} from stg_accounts where firm_id = '{cik}' order by all")


def fates(checked, cik):
    query = f"select coalesce(reason, status) from stg_filings where firm_id = '{cik}' order by 1"
    return [fate for (fate,) in checked(query)]


@pytest.mark.parametrize("case", READINGS)
def test_lines_become_accounts(invented, case):
    _, accounts, expected = READINGS[case]
    assert kept(invented, FIRST_READING + list(READINGS).index(case), accounts) == [expected]


def test_a_comparative_fills_its_own_year_only(invented):
    found = kept(invented, 1, "fiscal_year, is_comparative, total_assets, sales")
    assert found == [(2019, True, 500, 400), (2020, False, 1000, 800)]
    assert kept(invented, 20) == [(2019, 1000), (2020, 1000)]


def test_a_whole_amendment_replaces_its_report_and_a_partial_one_does_not(invented):
    assert kept(invented, 2) == kept(invented, 4) == [(2020, 2000)]
    assert fates(invented, 2) == fates(invented, 4) == ["kept", "later_filing"]
    assert kept(invented, 3, f"total_assets, {DEBT}") == [(1000, 100, 300)]
    assert fates(invented, 3) == ["kept", "partial_amendment"]


def test_each_annual_report_that_is_left_out_has_its_reason(invented):
    expected = {
        5: [],
        6: ["foreign_filer"],
        7: ["financial_firm"],
        8: ["co_registrant"],
        9: ["other_currency"] * 2,
        12: ["unreadable_value"],
        13: ["unbalanced"],
        14: ["no_assets"],
        15: ["no_balance_sheet"],
        16: ["financial_firm"],
    }
    assert {cik: fates(invented, cik) for cik in expected} == expected
    assert 'co_registrant in filings: FIRM "8' in invented.warnings
    amounts = "select total_assets, sales from stg_filings where firm_id in ('7', '9') order by 1"
    assert invented(amounts) == [(1000, None), (None, None), (None, None)]


def test_a_january_year_end_and_a_transition_period(invented):
    assert kept(invented, 10) == [(2020, 1000)]
    assert kept(invented, 11, "fiscal_year, period_months") == [(2019, 12), (2020, 7)]


def test_sic_codes_give_sectors_unless_the_user_maps_them(invented):
    sectors = [kept(invented, cik, "sector")[0][0] for cik in (1, 10, 11, 17, 18, 19)]
    assert sectors == [
        *("manufacturing", "commerce", "real_estate", "unknown", "agriculture", "medicines")
    ]


def test_the_share_of_filers_with_each_account_is_reported(invented):
    values = [value for (value,) in invented("select long_term_debt from stg_accounts")]
    share = 100 * sum(value is not None for value in values) // len(values)
    assert share < 100 and f"long_term_debt {share}%" in invented.notes


def test_a_build_reads_a_quarter_in_both_layouts_once(tmp_path):
    for layout in ("old", "new"):
        write_zip(tmp_path / "data" / layout / "2021q1.zip", members(FILINGS[:3], layout))
    words = ["--source", "sec", "--data", "data", "--", "--selector", "inputs"]
    build = firmstress_build(tmp_path / "out", *words).succeeded()
    accounts = build.table("main_internal.stg_accounts")
    assert sorted(accounts["total_assets"]) == [500, 1000, 2000]
    assert list(build.table("main_internal.stg_filings")["reason"]).count("other_download") == 4
    coverage = build.table("main_internal.coverage_of_inputs").set_index("capability")
    assert "sales 100%" in coverage.loc["input_notes_on_accounts", "reason"]


@pytest.fixture(scope="module")
def real():
    """Both quarters in both layouts."""
    return Checked(real_data("sec"), source="sec")


@pytest.mark.parametrize(
    ("layout", "expected"),
    [("old", (380, 24_290_881_305_000)), ("new", (378, 24_192_467_063_000))],
)
def test_assets_sum_to_the_control_totals(real, layout, expected):
    own = f"from stg_filings where source_file = '{layout}_layout/2010q1.zip [10-K]'"
    assert real(f"select count(*), count(total_assets), sum(total_assets) {own}") == [
        (389, *expected)
    ]


def test_large_firms_have_their_published_figures(real):
    expected = {
        101829: (55_762, 34_374, 52_920, 6_465, 705),
        101830: (55_424, 37_329, 32_260, -1_398, 1_450),
        4904: (48_348, 35_147, 13_489, 2_771, 973),
        100885: (42_410, 25_469, 14_143, 3_392, 600),
        827052: (41_444, 30_438, 12_361, 1_398, 732),
    }
    lines = "total_assets, total_liabilities, sales, operating_profit, financial_costs"
    for cik, millions in expected.items():
        assert kept(real, cik, f"fiscal_year, {lines}")[1] == (2009, *(1e6 * m for m in millions))


def test_the_layouts_agree_and_nothing_derived_is_suspected(real):
    lines = f"total_liabilities, cash, {DEBT}, sales, operating_profit, financial_costs, net_profit"
    versions = f"""
        select count(distinct ({lines})) as readings from stg_filings
        where fiscal_year = 2009 and total_liabilities is not null group by firm_id, filed_on
    """
    assert real(f"select max(readings) from ({versions})") == [(1,)]
    assert real("from stg_suspicions") == []
    covered = real("""
        select avg((sales + operating_profit + net_profit + financial_debt + cash is not null)::int)
        from stg_accounts
    """)
    assert covered[0][0] > 0.97


def test_derived_liabilities_match_those_that_are_tagged(tmp_path, real):
    """The tag is taken out of a real quarter, so that every filer's must be derived."""
    with zipfile.ZipFile(real_data("sec") / "old_layout" / "2010q1.zip") as archive:
        files = {name: archive.read(name).decode() for name in ("sub.txt", "num.txt", "pre.txt")}
    rows = csv.reader(io.StringIO(files["num.txt"]), delimiter="\t", quoting=csv.QUOTE_NONE)
    files["num.txt"] = "".join("\t".join(row) + "\n" for row in rows if row[1] != "Liabilities")
    write_zip(tmp_path / "2010q1.zip", files)
    query = "select firm_id, total_liabilities from stg_accounts where fiscal_year = 2009"
    tagged, derived = dict(real(query)), dict(Checked(tmp_path, source="sec")(query))
    errors = sorted(abs(derived[firm] / tagged[firm] - 1) for firm in derived)
    assert len(errors) > 300 and errors[-1] < 0.01
