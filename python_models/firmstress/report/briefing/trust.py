"""How far to trust the figures, from this run's own tests and fallbacks.

No sentence quotes the inputs, so the public briefing can use them too.
"""

import pandas as pd

from firmstress.report.blocks import Link, Text
from firmstress.report.cautions import MUCH_DEBT, input_warnings, share_at_assumed_rate
from firmstress.report.marts import Marts
from firmstress.report.outlook import Outlook
from firmstress.report.words import counted, listed, number, small_percent


def points(outlook: Outlook) -> dict[str, Text]:
    """Each point under its heading."""
    found = {
        "The PDs": _pds(outlook.marts),
        "The backtest": _backtest(outlook.marts),
        "The projection": _projection(outlook),
        "Lenders' losses": _losses(outlook),
        "Who is counted": _coverage(outlook),
    }
    if outlook.is_public and input_warnings(outlook.marts):
        found["The inputs"] = "Some inputs raised warnings, which are not published."
    return {heading: text for heading, text in found.items() if text}


def _pds(marts: Marts) -> str:
    if marts.has_reference_pds:
        return (
            "Their ranking is borrowed from US and Polish firms, and their level is an assumption. "
            + (
                "It is set to the long-run default rate that was given."
                if "long_run_default_rate" in marts.settings
                else "It is that of US listed firms, and small firms usually default more often."
            )
        )
    rows = marts("from model_performance where is_champion order by defaults desc")
    for row in rows[rows["sample"] == "out_of_time"].dropna(subset="auc").to_dict("records"):
        return (
            f"On years that the model had not seen, from {row['first_year']}, it expected "
            f"{small_percent(row['mean_pd'])} of firms to default a year, and "
            f"{small_percent(row['default_rate'])} did. It ranked a firm that defaulted above one "
            f"that did not {row['auc']:.0%} of the time."
        )
    if rows.empty:
        return ""
    return f"They rest on {number(rows['defaults'][0])} defaults, and no later year tests them."


def _backtest(marts: Marts) -> str:
    if not marts.scenarios:
        return ""
    # A default rate's miss is relative, since rates differ tenfold between definitions.
    rows = marts("""
        select indicator, forecast, count(distinct origin) as origins, avg(abs(miss)) as miss,
            avg(miss) as bias
        from (
            select *, if(indicator = 'default_rate', error / nullif(observed, 0), error) as miss
            from stress_backtests
            where indicator in ('default_rate', 'share_of_debt_with_thin_cover')
        )
        where miss is not null group by all
    """)
    found = {(row["indicator"], row["forecast"]): row for row in rows.to_dict("records")}
    for indicator, what, size in (
        ("default_rate", "default rates", "{:.0f}% of what happened"),
        ("share_of_debt_with_thin_cover", "the share of debt with thin cover", "{:.1f} points"),
    ):
        if not (ours := found.get((indicator, "configured"))):
            continue
        unit = size.removesuffix(" of what happened")
        text = (
            f"Run from {counted(ours['origins'], 'past year')}, it missed {what} by "
            f"{size.format(100 * ours['miss'])}, and was {unit.format(100 * abs(ours['bias']))} "
            f"too {'high' if ours['bias'] > 0 else 'low'} on average."
        )
        if naive := found.get((indicator, "no_change")):
            text += f" Assuming no change missed by {unit.format(100 * naive['miss'])}."
        return text
    return "There is none: no past year tests these projections."


def _projection(outlook: Outlook) -> str:
    marts = outlook.marts
    if not outlook.scenario:
        return ""
    is_deeper = marts(
        "from stress_summary where is_extrapolation and scenario = ?", outlook.scenario
    )
    share = share_at_assumed_rate(marts)
    said = {
        "The scenario is deeper than any year of the sample, so its effects are an "
        "extrapolation.": len(is_deeper),
        "The response to GDP is borrowed from US and Brazilian listed "
        "firms.": marts.has_reference_sensitivities,
        "Each firm follows its expected path, which understates the weakest.": not marts.has_draws,
        f"Interest on {'much' if outlook.is_public else f'{share:.0%}'} of the debt is at an "
        "assumed rate.": share > MUCH_DEBT,
    }
    return " ".join(text for text, holds in said.items() if holds)


def _losses(outlook: Outlook) -> str:
    marts = outlook.marts
    if not marts.loss_definition:
        return ""
    said = []
    if marts.loss_definition != "non_performing":
        side = "high" if marts.loss_definition == "past_due_30" else "low"
        said.append(f"They are likely too {side}, since no history of bad loans calibrates them.")
    (row,) = marts("""
        select bool_or(is_rwa_assumed) as "risk-weighted assets",
            bool_or(is_profit_assumed) as profit, bool_or(is_requirement_assumed) as requirement
        from lender_paths where capital_ratio is not null
    """).to_dict("records")
    if assumed := [str(name) for name, is_on in row.items() if pd.notna(is_on) and is_on]:
        said.append(f"Some lenders' figures are assumed: {listed(assumed)}.")
    if marts.reasons("loan_book", status="partial"):
        said.append("Some reports of loans are left out or in doubt.")
    ratio = marts.headlines.worst().get("capital_ratio")
    if ratio and ratio.left_out:
        said.append("Lenders whose capital is unknown are not counted as short.")
    if not outlook.is_public and (harder := _harder_on_lenders(outlook)):
        said.append(f"The shortfall is larger in the {outlook.name(harder)} scenario.")
    return " ".join(said)


def _harder_on_lenders(outlook: Outlook) -> str | None:
    """The scenario with the largest shortfall, unless the quoted one has as much."""
    rows = [
        row for row in outlook.marts.headlines.rows if row.measure == "shortfall" and row.horizon
    ]
    largest = max(rows, key=lambda row: (row.value, row.is_quoted_scenario), default=None)
    return largest.scenario if largest and not largest.is_quoted_scenario else None


def _coverage(outlook: Outlook) -> Text:
    """The most and the fewest firms that a figure of the briefing covers."""
    marts = outlook.marts
    rows = [*marts.headlines.today().values(), *marts.headlines.worst().values()]
    rows = [row for row in rows if row.topic == "firms" and row.counted is not None]
    if not rows:
        return ""
    if not any(row.left_out for row in rows):
        return "Every figure counts all the firms of the starting year."
    rest = "lack a figure or are already insolvent, and are not counted as safe."
    if outlook.is_public:
        return f"Some firms are left out. They {rest}"
    most, fewest = (pick(rows, key=lambda row: row.counted or 0) for pick in (max, min))
    firms = (most.counted or 0) + (most.left_out or 0)
    text = f"The figures count {number(most.counted)} of the {number(firms)} firms"
    if fewest.counted != most.counted:
        text += f", and some only {number(fewest.counted)}"
    return [f"{text}. ", Link("The others", "data.html#counted"), f" {rest}"]
