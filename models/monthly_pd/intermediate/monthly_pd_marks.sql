-- Marks whether a borrower is in default, and whether it defaults in the next twelve months.
-- A row per borrower and month in the registry, with its worst arrears, exposure and lenders.
{{ config(meta={
    'year': 'period // 12',
    'dates': {
        'core_loans': 'year - 1',
        'stg_firm_events': 'year(event_date) - 1',
    },
}) }}

with loans as not materialized (
    select * from {{ ref('core_loans') }}
    where {{ is_year_to_build('year(month)', years_back=1) }}
),

reports as (
    select
        firm_id,
        {{ month_number('month') }} as period,
        max(days_past_due) as days_past_due,
        -- Rounded, since the last bits of a sum vary between runs.
        cast(sum(exposure) as float) as exposure
    from loans
    group by all
),

-- Counting lenders a year at a time, with a bit for each month, is several times faster.
lent as (
    select
        firm_id,
        lender_id,
        year(month) as year,
        bit_or(1 << (month(month) - 1)) as months
    from loans
    group by all
),

lenders as (
    select
        firm_id,
        year,
        {% for month in range(12) %}
            count(*) filter (where months & {{ 2 ** month }} > 0) as in_month_{{ month }}
            {%- if not loop.last %},{% endif %}
        {% endfor %}
    from lent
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
    group by openings.firm_id, openings.event_date
),

troubles as (
    select
        firm_id,
        period,
        days_past_due is not null as is_event,
        false as is_open
    from reports
    where days_past_due > 90 or days_past_due is null
    union all
    select
        firm_id,
        unnest(generate_series(
            first_period, coalesce(last_period, (select max(r.period) from reports as r))
        )) as period,
        true as is_event,
        coalesce(period < last_period, true) as is_open
    from proceedings
),

masks as (
    {{ month_masks('troubles', {
        'events': 'is_event', 'unknowns': 'not is_event', 'open_proceedings': 'is_open',
    }) }}
)

select
    reports.*,
    case reports.period % 12
        {% for month in range(12) %}
            when {{ month }} then lenders.in_month_{{ month }}
        {% endfor %}
    end as lenders,
    {{ months_with('masks.events', 'reports.period', 0, 0) }} > 0 as has_event,
    {{ months_with('masks.open_proceedings', 'reports.period', 0, 0) }} > 0 as is_insolvent,
    {{ months_with('masks.events', 'reports.period', -11, 0) }} > 0 as is_in_default,
    coalesce(calendar.has_a_year_behind, false) as has_a_year_behind,
    case
        when calendar.is_followed is not true then null
        when {{ months_with('masks.events', 'reports.period', 1, 12) }} > 0 then true
        when {{ months_with('masks.unknowns', 'reports.period', 1, 12) }} > 0 then null
        else false
    end as outcome
from reports
left join calendar on reports.period = calendar.period
left join lenders on reports.firm_id = lenders.firm_id and reports.period // 12 = lenders.year
left join masks on reports.firm_id = masks.firm_id and reports.period // 12 = masks.year
