"""Where each firm stands today and under the quoted scenario, or why it cannot be judged."""

from dataclasses import dataclass

from firmstress.report.headlines import Headlines
from firmstress.report.marts import Marts

_THIS_RUN = """
    create or replace temp table this_run as
    select $1::int as start_year, $2::text as quoted, $3::int as quoted_horizon,
        $4::text as baseline
"""
_STANDING = """
    create or replace temp table firm_standing as
    with rejected as (
        select firm_id, min(reason) filter (where fiscal_year = $1) as rejection
        from quarantined_filings where firm_id is not null and reason != 'total_row'
        group by firm_id
    ),
    insolvencies as (
        select firm_id, min(year) as insolvent_in from default_labels
        where definition = 'insolvency' and is_default and year <= $1 group by firm_id
    ),
    interest as (
        select firm_id, annual_financial_costs as financial_costs from firm_years
        where fiscal_year = $1
    ),
    pds as (
        select firm_id, is_at_risk as is_at_risk_today, has_imputed_features from firm_pds
        where is_champion and sample = 'latest'
    ),
    stressed as (
        select firm_id,
            max(pd) filter (where scenario = $2) as stressed_pd,
            max(pd) filter (where scenario = $4) as baseline_pd,
            max(chance_of_thin_cover) filter (where scenario = $2) as chance_of_thin_cover,
            bool_or(is_at_risk) filter (where scenario = $2) as is_at_risk_stressed
        from stressed_firm_years where horizon = $3 and scenario in ($2, $4) group by firm_id
    ),
    signals as (
        select firm_id, count(is_signal) as signals_known from warning_signals
        where fiscal_year = $1 and indicator != 'joint' group by firm_id
    ),
    facts as (
        select *, fiscal_year is not null as is_current,
            regexp_replace(replace(unjudged_reason, '_', ' '), ', ([^,]*)$', ' or \\1') as gaps
        from (select firm_id, name, sector, first_year, last_year from dim_firms)
        full join rejected using (firm_id)
        left join (
            select firm_id, fiscal_year, financial_debt, interest_cover, pd, grade, signals_on,
                is_insolvent, is_in_default, is_flagged, unjudged_reason
            from watchlist
        ) using (firm_id)
        left join (select firm_id, status, reason as listing from watchlist_changes) using (firm_id)
        left join (select firm_id, reason as exclusion from stress_exclusions) using (firm_id)
        left join insolvencies using (firm_id)
        left join interest using (firm_id)
        left join pds using (firm_id)
        left join stressed using (firm_id)
        left join signals using (firm_id)
    )
    select
        row_number() over (order by firm_id) - 1 as place,
        firm_id, name, nullif(sector, 'unknown') as sector, last_year, is_current, financial_debt,
        interest_cover, pd, grade, stressed_pd, baseline_pd, signals_on, signals_known, listing,
        has_imputed_features, is_at_risk_today, is_at_risk_stressed, is_flagged, is_in_default,
        exclusion is null and is_current as is_simulated,
        coalesce(financial_costs <= 0, financial_debt = 0 and gaps is null) as pays_no_interest,
        interest_cover < $5 * (1 - 1e-12) as has_thin_cover,
        chance_of_thin_cover,
        chance_of_thin_cover >= 0.5 as has_thin_cover_stressed,
        status = 'new' as is_new,
        status = 'left' as has_left,
        case
            when is_insolvent then 'it is already in insolvency proceedings'
            when is_in_default then 'it is already in default'
            when not is_current then case
                when insolvent_in is not null and last_year < $1
                    then 'it entered insolvency proceedings in ' || insolvent_in
                when rejection is not null then format(
                    'its accounts of fiscal {} were rejected ({})', $1, replace(rejection, '_', ' ')
                )
                when last_year is null then 'it has no usable accounts'
                when last_year < $1 then 'its last accounts are of fiscal ' || last_year
                else 'it has no accounts of fiscal ' || $1
            end
            when gaps is not null then case
                when gaps like 'no %' then 'its accounts give no figure for ' || gaps[4:]
                else 'its accounts show ' || gaps
            end || case
                when exclusion is not null then ', so no scenario is run for it'
                when financial_costs is null then ', so its interest cover is unknown'
                else ''
            end
            when pd is null then 'it has no PD'
        end as why_unjudged
    from facts
"""


@dataclass(frozen=True)
class Quoted:
    """The scenario and horizon at which the briefing counts the firms at risk."""

    scenario: str
    horizon: int
    baseline_firms_at_risk: float | None


def work_out_standing(marts: Marts) -> Quoted | None:
    """Make the table `firm_standing`, and return the year that it takes stressed PDs from.

    It has a row per firm that files, borrows or was rejected. `place` counts them from 0 in the
    order of their ids. `why_unjudged` says why a firm cannot be judged, and is NULL if it can.
    """
    quoted = _quoted(marts)
    run = marts.start_year, quoted and quoted.scenario, quoted and quoted.horizon, marts.baseline
    marts(_THIS_RUN, *run)
    marts(_STANDING, *run, float(marts.settings["cover_threshold"]))
    return quoted


def _quoted(marts: Marts) -> Quoted | None:
    worst = Headlines.read(marts).worst()
    at_risk = worst.get("firms_at_risk")
    row = at_risk or next(iter(worst.values()), None)
    if not row or not row.horizon:
        return None
    return Quoted(row.scenario, row.horizon, at_risk.baseline_value if at_risk else None)
