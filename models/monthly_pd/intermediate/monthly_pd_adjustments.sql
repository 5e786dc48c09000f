-- Computes the factor that moves a PD towards last month's default rate as statements age.
-- `real_time_factor` takes the long-run rate as it was known then. A row per month and industry.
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
        -- Rounded, since the last bits of a sum vary between runs.
        round(avg(rate) filter (where is_development) over (partition by industry), 12) as own_rate,
        -- The months whose outcomes are known by the month after this one.
        round(avg(rate) filter (where is_development) over (
            partition by industry order by period range between unbounded preceding and 11 preceding
        ), 12) as rate_so_far
    from rates
),

usual as (
    select
        compared.*,
        if(frozen.seed is null, compared.own_rate, frozen.long_run_rates[compared.industry])
            as long_run_rate
    from compared
    left join {{ ref('monthly_pd_frozen') }} as frozen on true
)

select
    usual.period + 1 as period,
    usual.industry,
    {% for name, rate in {'factor': 'long_run_rate', 'real_time_factor': 'rate_so_far'}.items() %}
        1 + (usual.period + 1) % 12 / 11 * (usual.rate / nullif(usual.{{ rate }}, 0) - 1)
            as {{ name }},
    {% endfor %}
    usual.long_run_rate
from usual
where usual.long_run_rate > 0 or usual.own_rate > 0
