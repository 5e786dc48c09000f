"""What the data files hold on each firm, and how its numbers are packed into short integers.

`records.js` unpacks them by the names and units that are given here.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum


class Unit(StrEnum):
    """How a value is packed. Each keeps the digits that the pages show, and no more."""

    WHOLE = "whole"
    FLAG = "flag"
    CHANCE = "chance"
    HUNDREDTHS = "hundredths"
    THOUSANDTHS = "thousandths"
    THREE_DIGITS = "three_digits"


_PACKED = {
    Unit.WHOLE: "{0}",
    Unit.FLAG: "{0}",
    # Cut and not rounded, since the page rounds it once more.
    Unit.CHANCE: "floor({0} * 1e5)",
    Unit.HUNDREDTHS: "round({0} * 100)",
    Unit.THOUSANDTHS: "round({0} * 1000)",
    Unit.THREE_DIGITS: "three_digits({0}, floor(log10(abs({0}) + 1e-40)) - 2)",
}
# The three leading digits, and then two for the power of ten plus 50.
THREE_DIGITS = """
    create or replace temp macro three_digits(x, power) as
    sign(x) * (round(abs(x) / pow(10, power)) * 100 + power + 50)
"""
# Words that many firms share are listed once, and a firm holds their place in the list.
WORD_LISTS = {
    "sector": "firm_standing",
    "why_unjudged": "firm_standing",
    "grade": "firm_standing",
    "feature": "(from pd_drivers where feature != 'baseline')",
    "indicator": "sector_thresholds",
    "scenario": "dim_scenarios",
    "lender_id": "(from loan_losses where horizon = 0)",
}


@dataclass(frozen=True)
class Part:
    """Rows about firms, and the unit of each column to keep. A column of words has the unit None.

    In `rows`, `batch` is the rows of `firm_standing` being written, `in_batch(firm_id)` skips the
    other firms' rows of a mart, and `this_run` holds the starting year and the quoted scenario.
    """

    rows: str
    units: Mapping[str, Unit | None]

    @property
    def packed(self) -> str:
        """SQL for a row as a list of integers."""
        values = (
            f"try_cast({_PACKED[unit].format(name)} as bigint)" if unit else f"{name}_place"
            for name, unit in self.units.items()
        )
        return f"[{', '.join(values)}]"

    @property
    def source(self) -> str:
        """SQL for the rows, with the place of each of their words."""
        words = [name for name, unit in self.units.items() if not unit]
        return f"({self.rows})" + "".join(f" left join {n}_words using ({n})" for n in words)


STANDING = Part(
    "from batch",
    {
        "sector": None,
        "why_unjudged": None,
        "grade": None,
        "last_year": Unit.WHOLE,
        "financial_debt": Unit.THREE_DIGITS,
        "interest_cover": Unit.HUNDREDTHS,
        **dict.fromkeys(["pd", "stressed_pd", "baseline_pd"], Unit.CHANCE),
        **dict.fromkeys(["signals_on", "signals_known"], Unit.WHOLE),
        **dict.fromkeys(["is_current", "is_in_default", "pays_no_interest"], Unit.FLAG),
        **dict.fromkeys(["is_at_risk_today", "is_at_risk_stressed"], Unit.FLAG),
        **dict.fromkeys(["is_flagged", "is_new", "has_left"], Unit.FLAG),
        **dict.fromkeys(["has_thin_cover", "has_thin_cover_stressed"], Unit.FLAG),
        "has_imputed_features": Unit.FLAG,
    },
)
RATIOS = {
    "interest_cover": Unit.HUNDREDTHS,
    "debt_to_assets": Unit.THOUSANDTHS,
    "roa": Unit.THOUSANDTHS,
}
AMOUNTS = dict.fromkeys(
    [
        "annual_sales",
        "annual_operating_profit",
        "annual_financial_costs",
        "annual_net_profit",
        "total_assets",
        "cash",
        "financial_debt",
        "equity",
    ],
    Unit.THREE_DIGITS,
)
# The starting year can be in two samples, and `latest` is the one that is quoted.
PD_HISTORY = """
    select firm_id, fiscal_year, sector, pd from firm_pds, this_run
    where is_champion and (sample = 'latest' or fiscal_year != start_year)
"""
PARTS = {
    "pds": Part(
        f"from ({PD_HISTORY}) where in_batch(firm_id)",
        {"fiscal_year": Unit.WHOLE, "pd": Unit.CHANCE},
    ),
    "ratios": Part("from firm_years where in_batch(firm_id)", {"fiscal_year": Unit.WHOLE} | RATIOS),
    "accounts": Part(
        """
        select years.* from firm_years as years inner join batch using (firm_id), this_run
        where in_batch(years.firm_id) and fiscal_year > least(last_year, start_year) - 5
        """,
        {"fiscal_year": Unit.WHOLE} | AMOUNTS,
    ),
    "drivers": Part(
        """
        select *, sign(contribution) * exp(abs(contribution)) as signed_factor from pd_drivers
        where in_batch(firm_id) and explanation is not null
        """,
        {"feature": None, "value": Unit.THREE_DIGITS, "signed_factor": Unit.HUNDREDTHS},
    ),
    "signals": Part(
        """
        from warning_signals, this_run
        where in_batch(firm_id) and fiscal_year = start_year and threshold is not null
        """,
        {
            "indicator": None,
            **dict.fromkeys(["value", "threshold"], Unit.THREE_DIGITS),
            "years_on": Unit.WHOLE,
            **dict.fromkeys(["is_signal", "is_worst_case", "is_borrowed"], Unit.FLAG),
        },
    ),
    "stress": Part(
        "from stressed_firm_years where in_batch(firm_id) and horizon > 0",
        {
            "scenario": None,
            "horizon": Unit.WHOLE,
            **dict.fromkeys(["pd", "pd_p10", "pd_p90", "cumulative_pd"], Unit.CHANCE),
            "chance_of_thin_cover": Unit.HUNDREDTHS,
            "is_at_risk": Unit.FLAG,
        },
    ),
    "loans": Part(
        """
        select firm_id, lender_id,
            max(columns(['exposure', 'pd', 'stage_2_share', 'stage_3_share', 'is_scored',
                'expected_credit_loss'])) filter (where horizon = 0),
            max(expected_credit_loss) filter (where horizon > 0 and scenario = quoted)
                as stressed_loss,
            max(expected_credit_loss) filter (where horizon > 0 and scenario = baseline)
                as baseline_loss
        from loan_losses, this_run
        where in_batch(firm_id) and horizon in (0, quoted_horizon)
        group by firm_id, lender_id
        """,
        {
            "lender_id": None,
            "pd": Unit.CHANCE,
            **dict.fromkeys(["stage_2_share", "stage_3_share"], Unit.HUNDREDTHS),
            **dict.fromkeys(["exposure", "expected_credit_loss"], Unit.THREE_DIGITS),
            **dict.fromkeys(["stressed_loss", "baseline_loss"], Unit.THREE_DIGITS),
            "is_scored": Unit.FLAG,
        },
    ),
}
