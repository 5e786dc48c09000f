"""The section that checks lenders' losses against the past, and against other methods."""

from firmstress.report.blocks import Section, Table
from firmstress.report.marts import Marts
from firmstress.report.outlook import Outlook
from firmstress.report.validation.names import CHAN_LAU
from firmstress.report.words import label, number


def sections(marts: Marts) -> list[Section]:
    lead = (
        "The expected loss is the mean loss from defaults. The value at risk is the loss in a year "
        f"that is worse than {100 * float(marts.settings['capital_confidence']):g}% of years, and "
        "the further loss is what that adds to the expected loss."
    )
    return [Section("Lenders' losses", lead, [_backtest(marts), _by_method(marts)])]


def _share(fraction: float) -> str:
    return number(fraction, ".3%")


def _backtest(marts: Marts) -> Table:
    rows = marts("from loss_backtests order by year")
    lenders = rows[rows["lender_id"] != "all"]
    note = "No PD was fitted on these years. The loss should almost never pass the value at risk."
    if len(lenders):
        breaches = lenders["is_breached"].sum()
        note += f" Single lenders passed theirs in {breaches} of {len(lenders)} lender-years."
    if len(rows):
        note += f" Default here means {label(rows['definition'].iloc[0]).lower()}."
    return Table.of(
        "Past years: the whole book's forecast, and what followed",
        rows[rows["lender_id"] == "all"],
        {
            "year": ("Year", str),
            "expected_defaults": ("Expected defaults", number),
            "defaults": ("Defaults", number),
            "expected_loss": ("Expected loss", marts.money),
            "loss": ("Loss", marts.money),
            "value_at_risk": ("Value at risk", marts.money),
        },
        note=note,
    )


def _by_method(marts: Marts) -> Table:
    outlook = Outlook(marts)
    case = outlook.quoted("value_at_risk")
    rows = marts(f"""
        from bank_capital
        where {outlook.where(case)} and lender_id = 'all' and loss_model != 'vasicek_simulated'
        qualify count(*) over () > 1
        order by method != 'book_vasicek', method
    """)
    return Table.of(
        "The whole book, by method",
        rows,
        {
            "pd_source": ("PDs from", label),
            "loss_model": ("Losses", label),
            "definition": ("Default means", lambda name: label(name).lower()),
            "provisions": ("Expected loss", marts.money),
            "value_at_risk": ("Value at risk", marts.money),
            "provisions_to_gdp": ("Expected loss, share of GDP", _share),
            "economic_capital_to_gdp": ("Further loss, share of GDP", _share),
        },
        note=f"{outlook.heading(case)}. Quote only the first row. The others answer other "
        "questions: a stylised book gives every loan the median firm's PD and counts one year, "
        f"and forward intensities predict insolvency alone. As Table 3 of {CHAN_LAU}.",
    )
