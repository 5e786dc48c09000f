-- Finds each ratio's outlier limits and mean, and the median leverage, in the training rows.
-- Frozen models bring their own. One row.
{# quantile_disc takes only a constant, so the setting is read before the query is built.
   Only a command that builds nothing, such as `dbt compile`, may do without it. -#}
{%- set settings = ref('settings') -%}
{%- set share = 0 -%}
{%- if execute and (flags.WHICH in ('build', 'run') or load_relation(settings)) -%}
    {%- set share = run_query('select monthly_outlier_share from ' ~ settings).rows[0][0] -%}
{%- endif -%}

with frozen as (
    select * from {{ ref('monthly_pd_frozen') }}
),

training as (
    select * from {{ ref('monthly_pd_values') }}
    where sample = 'training' and not exists (select 1 from frozen)
),

limits as (
    select
        {% for name in monthly_ratios() %}
            quantile_disc(spread_{{ name }}, [{{ share }}, 1 - {{ share }}]) as {{ name }}_limits,
        {% endfor %}
        median(spread_leverage) as median_leverage
    from training
)

select
    limits.*,
    {% for name in monthly_ratios() %}
        -- Rounded, since the last bits of a sum vary between runs.
        cast(avg(training.spread_{{ name }}) filter (
            where training.spread_{{ name }}
            between limits.{{ name }}_limits[1] and limits.{{ name }}_limits[2]
        ) as float) as {{ name }}_mean{% if not loop.last %},{% endif %}
    {% endfor %}
from limits
left join training on true
where not exists (select 1 from frozen)
group by all
union all by name
select
    {% for name in monthly_ratios() %}
        limits['{{ name }}'] as {{ name }}_limits,
        cast(means['{{ name }}'] as float) as {{ name }}_mean,
    {% endfor %}
    median_leverage
from frozen
