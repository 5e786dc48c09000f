"""Says how large the statements are, and what a build would make of the inputs."""

from typing import NamedTuple

from firmstress.check.rehearsal import Rehearsal
from firmstress.warehouse.settings import Settings

# As the models require.
_FEWEST_DEFAULTS, _FEWEST_YEARS, _FEWEST_DONORS = 20, 6, 200


class Size(NamedTuple):
    """The kept filings of one file. The assets are those of its last year."""

    source_file: str
    firms: int
    first_year: int
    last_year: int
    total_assets: float


class Result(NamedTuple):
    """A part of the answer, with what it `lacks` if a build would not give it."""

    name: str
    lacks: str | None


def sizes(rehearsal: Rehearsal) -> list[Size]:
    found = rehearsal.sql("""
        select
            source_file, count(distinct firm_id), min(fiscal_year), max(fiscal_year),
            sum(total_assets) filter (fiscal_year = last_year)
        from (
            select *, max(fiscal_year) over (partition by source_file) as last_year
            from {{ ref('stg_accounts') }}
        )
        group by source_file order by source_file
    """)
    return [Size(*row) for row in found.fetchall()]


def results(rehearsal: Rehearsal, settings: Settings) -> list[Result]:
    """The parts of the answer, the most valuable first."""
    facts = rehearsal.sql("""
        with firms as (
            from {{ ref('core_eligibility') }}
            where fiscal_year = (select stress_start_year from {{ ref('run_scope') }})
        )
        select
            (select count(*) from firms) as firms,
            (select count(*) - count(exclusion) from firms) as simulated,
            (select mode(exclusion order by exclusion) from firms) as exclusion,
            (select count(distinct fiscal_year) from {{ ref('stg_accounts') }}) as years,
            (select count(operating_profit + financial_costs) from stg_accounts) as covers,
            (select count(*) from stg_accounts as own semi join stg_accounts as later
                on own.firm_id = later.firm_id and own.fiscal_year + 1 = later.fiscal_year
            ) as donors,
            (select count(value) from {{ ref('stg_scenarios') }}) as scenario_values,
            (select count(*) from {{ ref('core_annual_macro') }} where variable = 'gdp_growth')
                as gdp_years,
            (select count(distinct firm_id) from {{ ref('core_default_labels') }}
                where is_default and definition = (select default_definition from run_scope)
                    and year <= coalesce((select test_from_year from run_scope), 9999)
            ) as defaults,
            (select count(coalesce(
                roa, operating_roa, working_capital_to_assets, retained_earnings_to_assets,
                market_value_to_liabilities
            )) from {{ ref('core_firm_years') }}) as rankable,
            (select count(exposure) from {{ ref('input_loans') }}) as exposures,
            (select count(capital) from {{ ref('stg_lenders') }}) as lenders
    """)
    has = dict(zip(facts.columns, facts.fetchall()[0], strict=True))

    scenario = gdp = pds = None
    if not has["simulated"]:
        cause = str(has["exclusion"]).replace("_", " ")
        scenario = f"sales, both profits, cash and debt in statements (the usual cause is {cause})"
    elif not (has["scenario_values"] or settings.replays or settings.commodity_scenarios):
        scenario = "scenarios, such as scenario,horizon,sales_shock and then adverse,1,-15"
    if min(has["years"], has["gdp_years"]) < _FEWEST_YEARS or has["donors"] < _FEWEST_DONORS:
        gdp = (
            f"{_FEWEST_YEARS} years of statements, with {_FEWEST_DONORS} firm-years that the "
            "firm's next year follows, and their gdp_growth in macro"
        )
    if has["defaults"] < _FEWEST_DEFAULTS and settings.frozen_models is None:
        pds = (
            f"firm_events or loans in which {_FEWEST_DEFAULTS} firms default before the test years "
            f"(there are {has['defaults']})"
        )
    simulated = f", which covers {has['simulated']:,} of {has['firms']:,} firms" * (
        scenario is None
    )
    any_pds = pds and (None if has["rankable"] else "net_profit and operating_profit")
    return [
        Result("Ratios and weak tails", None),
        Result(f"A stress test{simulated}", scenario),
        Result("Debt at risk", None if has["covers"] else "operating_profit and financial_costs"),
        Result(
            "Probabilities of default, and losses" + ", from the reference PD" * bool(pds), any_pds
        ),
        Result("Scenarios for GDP" + ", with reference sensitivities" * bool(gdp), scenario),
        Result(
            "Lenders' capital ratios",
            any_pds
            or (
                None if has["exposures"] and has["lenders"] else "loans with exposure, and lenders"
            ),
        ),
        *[Result("PDs from your own defaults", pds)] * bool(pds),
        *[Result("Your own firms' response to GDP", gdp)] * bool(gdp),
    ]
