-- Computes the factor that moves a PD towards last month's default rate as statements age.
-- A row per month and industry.
with months as (
    select
        period,
        industry,
        is_in_default,
        sample
    from {{ ref('monthly_pd_values') }}
    where has_a_year_behind
),

-- The rate of the next twelve months is not yet known, so the share now in default stands in.
rates as (
    select
        period,
        industry,
        avg(cast(is_in_default as integer)) as rate,
        bool_or(sample = 'training') as is_development
    from ({{ with_total('months', 'industry') }}) as by_industry
    group by all
),

compared as (
    select
        *,
        avg(rate) filter (where is_development) over (partition by industry) as long_run_rate
    from rates
)

select
    compared.period + 1 as period,
    compared.industry,
    1 + (compared.period + 1) % 12 / 11 * (compared.rate / compared.long_run_rate - 1) as factor
from compared
where compared.long_run_rate > 0
