"""The sections on lenders' losses and on term structures."""

from firmstress.report.blocks import PALETTE, Chart, Format, Section, Table, band, line
from firmstress.report.capital import lenders
from firmstress.report.frame import Page
from firmstress.report.marts import Marts
from firmstress.report.words import label, number, percent, small_percent

_MOST_LENDERS = 30


def pages(marts: Marts) -> list[Page]:
    makers = (lenders, losses, term_structures)
    return [Page("lenders.html", "Lenders", sections=[make(marts) for make in makers])]


def losses(marts: Marts) -> Section:
    needs, money = ["bank_capital", "frailty"], marts.money
    worst = marts("""
        select scenario, horizon from bank_capital where lender_id = 'all'
            and method = 'book_vasicek'
        order by horizon = 0, provisions desc, scenario, horizon limit 1
    """)
    if worst.empty:
        return Section("Cost to lenders", "", [], needs)
    scenario, horizon = str(worst["scenario"][0]), int(worst["horizon"][0])
    charts = []
    for shown, title in {
        horizon: f"{label(scenario)}, {marts.start_year + horizon}",
        0: "Today",
    }.items():
        rows = marts(
            """from loss_distributions where lender_id = 'all' and method like 'book%'
            and scenario = ? and horizon = ? order by method desc, probability""",
            scenario,
            shown,
        )
        unit, divisor = money.axis(rows["loss"].max())
        traces = [
            line(label(str(method)), own["loss"] / divisor, 1 - own["probability"], colour)
            for (method, own), colour in zip(
                rows.groupby("method", sort=False), PALETTE, strict=False
            )
        ]
        ticks = {"yaxis": {"type": "log", "tickvals": [0.1, 0.5, 1, 5, 10, 50, 100]}}
        charts.append(
            Chart(
                f"Loss distribution: {title}",
                traces,
                f"Loss, {unit}",
                "Chance of a larger loss, %",
                layout=ticks,
            )
        )

    books = marts("from bank_capital where scenario = ? and horizon = ?", scenario, horizon)
    amounts: dict[str, tuple[str, Format]] = {
        "pd": ("In default a year later", small_percent),
        "provisions": ("Provisions", money),
        "economic_capital": ("Capital", money),
    }
    lenders = books[books["method"] == "book_vasicek"].nlargest(_MOST_LENDERS + 1, "exposure")
    by_lender = Table.of(
        f"By lender: {scenario}, {marts.start_year + horizon}",
        lenders,
        {
            "lender_id": ("Lender", lambda name: "All" if name == "all" else name),
            "exposure": ("Exposure", money),
            "top_10_share": ("Ten largest", percent),
            **amounts,
            "provisions_shortfall": ("Provisions short", money),
            "capital_shortfall": ("Capital short", money),
        },
        note="Each borrower's own PD and exposure, with the Basel correlation. In the total, "
        "one lender's surplus covers another's gap.",
    )
    by_method = Table.of(
        "The whole book, by method",
        books[
            (books["lender_id"] == "all") & (books["loss_model"] != "vasicek_simulated")
        ].sort_values(["pd_source", "loss_model"]),
        {
            "pd_source": ("PDs from", label),
            "loss_model": ("Losses", label),
            **amounts,
            "expected_shortfall": ("Expected shortfall", money),
        },
        note="The stylised book gives every loan the median firm's PD, and counts one year. "
        "Forward intensities predict insolvency alone.",
    )
    lead = (
        "Provisions are the expected loss from defaults up to a year after the one shown. Capital "
        "covers a worse last year, up to a confidence of "
        f"{100 * float(marts.settings['capital_confidence']):g}%."
    )
    if (books["exposure_source"] == "financial_debt").any():
        lead += " With no loan register, firms' own debt stands for the book."
    return Section(
        "Cost to lenders", lead, [*charts, by_lender, by_method, _backtest(marts)], needs
    )


def _backtest(marts: Marts) -> Table:
    rows = marts("from loss_backtests order by year")
    lenders = rows[rows["lender_id"] != "all"]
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
        note="No PD was fitted on these years."
        + f" Single lenders passed their value at risk in {lenders['is_breached'].sum()} of "
        f"{len(lenders)} years." * (len(lenders) > 0),
    )


def term_structures(marts: Marts) -> Section:
    curves = marts("""
        select horizon_months as months, quantile_cont(cumulative_pd, 0.25) as lower,
            median(cumulative_pd) as median, quantile_cont(cumulative_pd, 0.75) as upper,
            avg(cumulative_pd) as mean
        from pd_term_structure where not is_extrapolated group by all order by months
    """)
    months, in_years = curves["months"], {"xaxis": {"dtick": 12}}
    traces = [
        band(months, curves["lower"], curves["upper"], PALETTE[0]),
        line("Median firm, and middle half", months, curves["median"], PALETTE[0]),
        line("Mean", months, curves["mean"], PALETTE[0], dash="dot"),
    ]
    charts = [
        Chart("Cumulative probability of insolvency", traces, "Months ahead", "%", layout=in_years)
    ]
    rows = marts(
        "from projected_pds where sector = 'all' and country = 'all' order by horizon_months"
    )
    for source, own in rows.groupby("pd_source"):
        traces = []
        for name in filter(set(own["scenario"]).__contains__, marts.charted):
            path, colour = own[own["scenario"] == name], marts.colour(name)
            traces.append(
                band(path["horizon_months"], path["median_pd_p5"], path["median_pd_p95"], colour)
            )
            traces.append(line(label(name), path["horizon_months"], path["median_pd"], colour))
        charts.append(
            Chart(
                label(str(source)),
                traces,
                "Months into the scenario",
                "Median PD, % a year",
                layout=in_years,
                note="Bands hold 90% of simulations.",
            )
        )
    lead = (
        "A second method, which predicts insolvency at each horizon and allows for firms that "
        "leave for other reasons."
    )
    return Section(
        "Term structures", lead, charts, ["term_structure_accounts", "projection_accounts"]
    )
