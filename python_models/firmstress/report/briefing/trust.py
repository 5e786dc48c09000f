"""How far to trust the figures, from this run's own tests and fallbacks.

No sentence quotes the inputs, so the public briefing can use them too.
"""

import pandas as pd

from firmstress.report.blocks import Link, Text
from firmstress.report.cautions import MUCH_DEBT, input_warnings, share_at_assumed_rate
from firmstress.report.marts import Marts
from firmstress.report.outlook import Outlook
from firmstress.report.validation.annual_pd import performance
from firmstress.report.validation.charts import has_rows
from firmstress.report.validation.overview import default_rate_misses
from firmstress.report.validation.stress_backtest import mean_errors
from firmstress.report.words import counted, listed, number, small_percent

_THIN_COVER = "share_of_debt_with_thin_cover"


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
    rows = performance(marts)
    if rows.empty:
        return ""
    champion = rows[rows["is_champion"]].iloc[0]
    if champion["sample"] != "out_of_time":
        return (
            f"They rest on {number(champion['defaults'])} defaults, and no later year tests them."
        )
    text = (
        f"On years that it had not seen, from {champion['first_year']}, the model expected "
        f"{small_percent(champion['mean_pd'])} of firms to default a year, and "
        f"{small_percent(champion['default_rate'])} did."
    )
    if pd.isna(champion["auc"]):
        return text
    auc = number(champion["auc"], ".0%")
    return f"{text} It ranked a firm that defaulted above one that did not {auc} of the time."


def _backtest(marts: Marts) -> str:
    if not marts.scenarios:
        return ""
    misses = default_rate_misses(marts)
    if misses["years"]:
        return (
            f"Started from {counted(int(misses['years']), 'past year')}, the stress test missed "
            f"the next two years' default rate by {misses['ours']:.0%} of that rate on average. "
            f"Assuming no change missed it by {misses['no_change']:.0%}."
        )
    if not has_rows(marts, "stress_backtests"):
        return "There is none: no past year tests these projections."
    errors = mean_errors(marts).set_index("measure")
    text = "Past years test the projection of firms' accounts, but not of their defaults."
    if _THIN_COVER not in errors.index:
        return text
    ours, naive = (number(errors[name][_THIN_COVER], ".1f") for name in ("configured", "no_change"))
    return (
        f"{text} It missed the share of debt with thin cover by {ours} points on average. Assuming "
        f"no change missed it by {naive}."
    )


def _projection(outlook: Outlook) -> str:
    marts = outlook.marts
    if not outlook.scenario:
        return ""
    is_deeper = marts(
        "from stress_summary where is_extrapolation and scenario = ?", outlook.scenario
    )
    share = share_at_assumed_rate(marts)
    said = {
        "GDP or shares fall further than in any year on which firms' response was measured, so "
        "the effects are an extrapolation.": len(is_deeper),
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
    headlines = outlook.marts.headlines
    rows = [*headlines.today().values(), *headlines.worst().values()]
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
    if not most.left_out:
        text = f"Some figures count only {number(fewest.counted)} of the {number(firms)} firms"
    elif fewest.counted != most.counted:
        text += f", and some only {number(fewest.counted)}"
    today, worst = (each.get(_THIN_COVER) for each in (headlines.today(), headlines.worst()))
    if today and worst and (worst.counted or 0) > (today.counted or 0):
        rest += " Interest that is not reported is assumed in the scenarios, but not for today."
    return [f"{text}. ", Link("The others", "data.html#counted"), f" {rest}"]
