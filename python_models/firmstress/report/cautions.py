"""What a reader must know before quoting the figures."""

from firmstress.report.marts import Marts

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
        select coalesce(max(share_of_debt_at_assumed_rate), 0) as share from debt_at_risk
        where horizon = 1 and sector = 'all' and country = 'all'
    """)["share"]
    return float(share[0])
