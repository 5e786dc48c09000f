"""What a reader must know before quoting the figures."""

import pandas as pd

from firmstress.report.marts import Marts
from firmstress.report.words import number

# The share of debt at an assumed rate of interest above which a reader should know.
MUCH_DEBT = 0.25


def input_warnings(marts: Marts) -> list[str]:
    """What was done to the inputs, or is doubted in them, that may change the headline."""
    unrun = marts("""
        select 'The scenario ' || capability[10:] || ' is not run. ' || reason as reason
        from run_coverage
        where starts_with(capability, 'scenario_') and status = 'unavailable'
            -- The warning on keys has said so already.
            and not starts_with(reason, 'It shocks the sector')
        order by capability
    """)
    return [*marts.reasons("input_warnings_.*", status="partial"), *unrun["reason"]]


def borrowed(marts: Marts) -> list[str]:
    """What the headline takes from other countries' firms, for want of the user's own history."""
    used = ["pd_reference"] * marts.has_reference_pds + ["reference_sensitivities"]
    return [reason for each in used for reason in marts.reasons(each, status="partial")]


def cautions(marts: Marts) -> list[str]:
    (row,) = marts("""
        select
            (select avg(abs(error) / observed) from stress_backtests
                where forecast = 'configured' and indicator = 'default_rate' and observed > 0)
                    as miss,
            (select avg(error / observed) from stress_backtests
                where forecast = 'configured' and indicator = 'default_rate' and observed > 0)
                    as bias,
            (select max(defaults) from model_performance where is_champion and model != 'reference'
                having not bool_or(sample = 'out_of_time')) as untested_defaults,
            (select sum(financial_debt * is_rate_assumed::int) / sum(financial_debt)
                from stressed_firm_years where horizon = 1) as assumed_share,
            (select string_agg(distinct scenario, ', ' order by scenario) from stress_summary
                where is_extrapolation) as extrapolated,
            (select max(reason) from run_coverage where capability = 'stress_settings') as unread
    """).to_dict("records")
    found = marts.reasons("stress_draws")
    if pd.notna(row["unread"]):
        found.append(row["unread"])
    if pd.notna(row["extrapolated"]):
        found.append(
            f"Deeper than any year of the sample, and so an extrapolation: {row['extrapolated']}."
        )
    if pd.notna(row["bias"]):
        side = "above" if row["bias"] > 0 else "below"
        found.append(
            f"In the backtest, default rates missed by {row['miss']:.0%} of what happened, and "
            f"were {abs(row['bias']):.0%} {side} it on average."
        )
    if pd.notna(row["untested_defaults"]):
        found.append(
            f"The PDs rest on {number(row['untested_defaults'])} defaults, and no later year "
            "tests them."
        )
    if pd.notna(row["assumed_share"]) and row["assumed_share"] > 0.25:
        found.append(f"Interest on {row['assumed_share']:.0%} of debt is at an assumed rate.")
    return found + loss_cautions(marts)


def loss_cautions(marts: Marts) -> list[str]:
    """What the loan tape and the list of lenders lacked. Empty without a tape."""
    if marts.reasons("loan_book"):
        return []
    return marts.reasons("loan_book", "loss_pds", "capital_ratios", status="partial")


def reminder(marts: Marts) -> str:
    """What the figures borrow, for a page's opening, since a reader may see only that page."""
    reminders = {
        "The PDs' ranking is borrowed, and their level is an assumption.": marts.has_reference_pds,
        "The response to GDP is borrowed.": marts.has_reference_sensitivities,
    }
    return " ".join(text for text, is_on in reminders.items() if is_on)


def share_at_assumed_rate(marts: Marts) -> float:
    """The share of debt on which the simulation assumes the rate of interest."""
    share = marts("""
        select coalesce(weighted_avg(is_rate_assumed::int, financial_debt), 0) as share
        from stressed_firm_years where horizon = 1 and financial_debt > 0
    """)["share"]
    return float(share[0])
