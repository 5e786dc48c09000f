-- Marks whether a borrower is in default, and whether it defaults in the next twelve months.
-- A row per borrower and month in the registry.
with reports as (
    select
        firm_id,
        {{ month_number('month') }} as period,
        max(days_past_due) as days_past_due
    from {{ ref('core_loans') }}
    group by all
),

-- A month that the whole registry lacks could hide a default.
calendar as (
    select
        period,
        count(*) over (order by period range between 1 following and 12 following) = 12
            as is_followed,
        count(*) over (order by period range 11 preceding) = 12 as has_a_year_behind
    from reports
    where days_past_due is not null
    group by period
),

proceedings as (
    select
        openings.firm_id,
        {{ month_number('openings.event_date') }} as first_period,
        min({{ month_number('recoveries.event_date') }}) as last_period
    from {{ ref('stg_firm_events') }} as openings
    left join {{ ref('stg_firm_events') }} as recoveries
        on openings.firm_id = recoveries.firm_id
            and recoveries.event = 'recovery'
            and openings.event_date <= recoveries.event_date
    where openings.event = 'insolvency'
    group by all
),

events as (
    select
        firm_id,
        period
    from reports
    where days_past_due > 90
    union distinct
    select
        firm_id,
        unnest(generate_series(
            first_period, coalesce(last_period, (select max(c.period) from calendar as c))
        )) as period
    from proceedings
),

unknowns as (
    select * from reports
    where days_past_due is null
)

select
    reports.firm_id,
    reports.period,
    coalesce(last_event.period = reports.period, false) as has_event,
    coalesce(reports.period - last_event.period < 12, false) as is_in_default,
    coalesce(calendar.has_a_year_behind, false) as has_a_year_behind,
    case
        when calendar.is_followed is not true then null
        when next_event.period - reports.period <= 12 then true
        when next_unknown.period - reports.period <= 12 then null
        else false
    end as outcome
from reports
left join calendar on reports.period = calendar.period
asof left join events as last_event
    on reports.firm_id = last_event.firm_id and reports.period >= last_event.period
asof left join events as next_event
    on reports.firm_id = next_event.firm_id and reports.period < next_event.period
asof left join unknowns as next_unknown
    on reports.firm_id = next_unknown.firm_id and reports.period < next_unknown.period
