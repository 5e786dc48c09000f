-- Gathers the annual values of the given scenarios, and of the baseline if one was added.
-- A row per scenario, horizon, sector and variable.

with years as (
    select
        *,
        cast(unnest(range(1, last_horizon + 1)) as integer) as horizon
    from {{ ref('scenario_baseline') }}
    where is_added
),

added as (
    select
        years.scenario,
        'added' as origin,
        years.horizon,
        scope.stress_start_year + years.horizon as year,
        'all' as sector,
        unnest(['gdp_growth', 'stock_return']) as variable,
        100 * unnest([years.gdp_growth, years.stock_return]) as value
    from years
    cross join {{ ref('run_scope') }} as scope
)

select * from {{ ref('scenario_given_values') }}
union all by name
select * from added
where value is not null
