"""Each warning of a run under its name, with those that may change the answer first."""

from typing import NamedTuple

from firmstress.report.cautions import MUCH_DEBT, share_at_assumed_rate
from firmstress.report.marts import Marts


class RunWarning(NamedTuple):
    name: str
    text: str


def run_warnings(marts: Marts) -> list[RunWarning]:
    coverage = marts("select capability, status, reason from run_coverage order by capability")
    partial, unavailable = (
        {name: reason for name, has, reason in coverage.to_numpy() if has == status}
        for status in ("partial", "unavailable")
    )
    of_inputs = _of_inputs(partial, unavailable)
    named = {each.name for each in of_inputs}
    return [
        *of_inputs,
        *_fallbacks(marts, partial, unavailable),
        *(each for each in _checks(marts) if each.name not in named),
    ]


def _of_inputs(partial: dict[str, str], unavailable: dict[str, str]) -> list[RunWarning]:
    """What was done to the inputs or left unread. A check's name is also that of its waiver."""
    return [
        *(
            RunWarning(name.replace("input_warnings_on_", "inputs."), reason)
            for name, reason in partial.items()
            if name.startswith("input_warnings_on_")
        ),
        *(
            RunWarning(f"Scenario {name.removeprefix('scenario_')} is not run", reason)
            for name, reason in unavailable.items()
            if name.startswith("scenario_")
        ),
        *(RunWarning("Not used", text) for name, text in partial.items() if name == "input_files"),
    ]


def _fallbacks(
    marts: Marts, partial: dict[str, str], unavailable: dict[str, str]
) -> list[RunWarning]:
    """The assumptions and stand-ins that the quoted figures rest on."""
    headlines = marts.headlines
    (run,) = marts(
        """select
            exists (from stress_summary where projection = 'path') as is_on_path,
            exists (from stress_summary where scenario = $1 and is_extrapolation) as is_beyond
        """,
        headlines.quoted_scenario or "",
    ).to_dict("records")
    has_tape, assumed_share = "loan_book" not in unavailable, share_at_assumed_rate(marts)
    found = {
        "Reference PD": marts.has_reference_pds
        and "Its ranking is borrowed from abroad"
        + ("." if "long_run_default_rate" in marts.settings else ", and its level is assumed."),
        "Reference slopes": "reference_sensitivities" in partial
        and "GDP is assumed to move firms as in the US and Brazil.",
        "Untested PDs": not marts.has_reference_pds
        and "mean_pd" in headlines.today()
        and "pd_out_of_time" in unavailable
        and "No later year with defaults tests them.",
        "No draws": run["is_on_path"]
        and "Firms follow their expected path, which understates the weak tail.",
        "Extrapolation": run["is_beyond"]
        and "The scenario is worse than any year that the models know.",
        "Assumed interest": assumed_share > MUCH_DEBT
        and f"{assumed_share:.0%} of the debt pays an assumed rate.",
        "Unused settings": partial.get("stress_settings"),
        "Loan tape": partial.get("loan_book"),
        "Lenders' PDs": has_tape and partial.get("loss_pds"),
        "Lenders' capital": has_tape and partial.get("capital_ratios"),
    }
    return [RunWarning(name, text) for name, text in found.items() if text]


def _checks(marts: Marts) -> list[RunWarning]:
    rows = marts("""
        select expectation, any_value(reason), coalesce(sum(failing_rows), 0)::bigint as failing
        from quality_checks where not (passed or is_waived)
        group by expectation order by failing desc, expectation
    """)
    return [
        RunWarning(name, f"{reason} Rows: {count:,}." if count else reason)
        for name, reason, count in rows.itertuples(index=False)
    ]
