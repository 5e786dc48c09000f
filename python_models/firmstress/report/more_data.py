"""What further data would add to this run, the most useful first."""

from firmstress.report.blocks import Table
from firmstress.report.cautions import MUCH_DEBT, share_at_assumed_rate
from firmstress.report.marts import Marts


def more_data(marts: Marts, most: int | None = None) -> Table:
    def lacks(capability: str) -> bool:
        return bool(marts.reasons(capability))

    has_run, has_pds = bool(marts.scenarios), "mean_pd" in marts.headlines.worst()
    has_own_pds = has_pds and not marts.has_reference_pds
    is_short = lacks("stress_draws") or marts.has_reference_sensitivities
    wishes = [
        (
            not has_run,
            "A whole scenario, and firms' sales, profit and debt"
            if marts.baseline
            else "A scenario, such as a path of GDP growth",
            "scenarios",
            "The stress test itself",
        ),
        (
            not has_own_pds,
            "Which firms failed or fell into arrears, and when",
            "firm_events, loans",
            "PDs that are fitted to your firms and tested on them",
        ),
        (
            has_run and is_short,
            "Six years of accounts, with GDP growth",
            "statements, macro",
            "Your firms' own response to a recession, with intervals",
        ),
        (
            share_at_assumed_rate(marts) > MUCH_DEBT,
            "What each firm pays in interest",
            "statements",
            "Interest cover at firms' own rates",
        ),
        (lacks("loan_book"), "Each lender's loans to each firm", "loans", "Losses by lender"),
        (
            lacks("capital_ratios"),
            "Each lender's capital",
            "lenders",
            "Capital ratios, and who falls short",
        ),
        (not marts.has_sectors, "Each firm's sector", "statements", "Results by sector"),
        (
            has_own_pds and lacks("pd_out_of_time"),
            "Defaults of later years",
            "firm_events, loans",
            "A test of the PDs on years that they have not seen",
        ),
        (
            has_own_pds and lacks("term_structure_accounts"),
            "At least 20 insolvencies",
            "firm_events",
            "PDs for several years ahead, by a second method",
        ),
        (
            not lacks("loan_book") and lacks("monthly_pds"),
            "Loans for every month of two years or more",
            "loans",
            "A PD for each borrower each month",
        ),
        (
            has_own_pds and lacks("distance_to_default"),
            "Listed firms' market values by month",
            "prices",
            "The market's view of their risk",
        ),
    ]
    rows = [words for is_wanted, *words in wishes if is_wanted]
    return Table("What to supply", ["If you supply", "In", "You get"], rows[:most], [False] * 3)
