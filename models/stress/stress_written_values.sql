-- depends_on: {{ ref('staging_gate') }}

with scope as (
    select * from {{ ref('run_scope') }}
),

scenarios as (
    select * from {{ ref('stg_scenarios') }}
    where value is not null
),

names as (
    select distinct
        scenario,
        sector,
        variable,
        periods_per_year
    from scenarios
),

-- A quarterly path continues from the starting year, whose quarters set its first annual growth.
periods as (
    select
        [names.scenario, names.sector] as series,
        history.variable,
        history.year,
        history.period,
        history.periods_per_year,
        history.value
    from {{ ref('stg_macro') }} as history
    inner join scope on history.year = scope.stress_start_year
    inner join names
        on history.variable = names.variable and history.periods_per_year = names.periods_per_year
    union all
    select
        [scenarios.scenario, scenarios.sector] as series,
        scenarios.variable,
        scope.stress_start_year + scenarios.horizon as year,
        scenarios.period,
        scenarios.periods_per_year,
        scenarios.value
    from scenarios
    cross join scope
),

annual as (
    {{ annual_values('periods') }}
)

select
    annual.series[1] as scenario,
    annual.series[2] as sector,
    annual.year - scope.stress_start_year as horizon,
    annual.variable,
    annual.value
from annual
inner join scope on annual.year > scope.stress_start_year
