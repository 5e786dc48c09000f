-- depends_on: {{ ref('staging_gate') }}

with settings as (
    select * from {{ ref('settings') }}
),

reporting_dates as (
    select distinct as_of from {{ ref('input_loans') }}
    where days_past_due is not null
),

dates as (
    select
        unnest(['past_due_30', 'past_due_90']) as definition,
        as_of as observed_on
    from reporting_dates
    union all
    select
        'insolvency' as definition,
        event_date as observed_on
    from {{ ref('stg_firm_events') }}
    where event = 'insolvency'
),

years as (
    select
        definition,
        year(observed_on) as year,
        min(month(observed_on)) as first_month,
        max(month(observed_on)) as last_month
    from dates
    where observed_on is not null
    group by all
),

-- A first or last year that covers fewer months than usual would understate defaults.
spans as (
    select
        definition,
        min(year) + cast(arg_min(first_month, year) > median(first_month) as integer) as first_year,
        max(year) - cast(arg_max(last_month, year) < median(last_month) as integer) as last_year
    from years
    group by definition
)

select
    spans.definition,
    coalesce(settings.labels_from_year, spans.first_year) as first_year,
    coalesce(settings.labels_to_year, spans.last_year) as last_year
from spans
cross join settings
