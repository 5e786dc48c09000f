-- Computes the weak-tail indicators, and drops values over five standard deviations from their
-- year's mean. A row per firm, year and indicator, without the firm's identifier.
{{ config(materialized='firmstress_view') }}
{% set definitions = tail_definitions('this_year', 'last_year') -%}

with firm_years as (
    select * from {{ ref('warning_firm_years') }}
    where {{ is_year_to_build('fiscal_year', years_back=1) }}
),

measured as (
    select
        this_year.fiscal_year as year,
        this_year.sector,
        this_year.financial_debt,
        unnest({{ definitions | list }}) as indicator,
        unnest({{ definitions.values() | map('first') | list }}) as direction,
        unnest([{{ definitions.values() | map('last') | join(', ') }}]) as value
    from firm_years as this_year
    left join firm_years as last_year
        on this_year.firm_id = last_year.firm_id
            and this_year.fiscal_year = last_year.fiscal_year + 1
    where {{ is_year_to_build('this_year.fiscal_year') }}
),

spread as (
    select
        year,
        indicator,
        avg(value) as mean_value,
        nullif(stddev_samp(value), 0) as deviation
    from measured
    group by all
)

select measured.* from measured
inner join spread on measured.year = spread.year and measured.indicator = spread.indicator
where measured.value is not null
    and (abs(measured.value - spread.mean_value) > 5 * spread.deviation) is not true
