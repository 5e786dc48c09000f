-- Finds the first and last year in which defaults are known.
-- A row per definition of default that the inputs support.
-- depends_on: {{ ref('staging_gate') }}

with settings as (
    select * from {{ ref('settings') }}
),

months as (
    select
        unnest(['past_due_30', 'past_due_90', 'non_performing']) as definition,
        year,
        min(first_month) as first_month,
        max(last_month) as last_month
    from {{ ref('stg_loan_years') }}
    where first_month is not null
    group by year
    union all
    select
        'insolvency' as definition,
        year(event_date) as year,
        min(month(event_date)) as first_month,
        max(month(event_date)) as last_month
    from {{ ref('stg_firm_events') }}
    where event = 'insolvency'
    group by all
),

-- A first or last year that covers fewer months than usual would understate defaults.
spans as (
    select
        definition,
        min(year) + cast(arg_min(first_month, year) > median(first_month) as integer) as first_year,
        max(year) - cast(arg_max(last_month, year) < median(last_month) as integer) as last_year
    from months
    group by definition
)

select
    spans.definition,
    coalesce(settings.labels_from_year, published.first_year, spans.first_year) as first_year,
    least(
        coalesce(settings.labels_to_year, published.last_year, spans.last_year),
        -- The last year that had ended.
        year(settings.as_of + 1) - 1
    ) as last_year
from spans
cross join settings
left join {{ ref('supersociedades_label_window') }} as published
    on spans.definition = published.definition
