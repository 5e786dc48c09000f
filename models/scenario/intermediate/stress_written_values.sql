-- Turns the written and published scenarios into annual values.
-- A row per scenario, sector, horizon and variable, for whole years.
-- depends_on: {{ ref('staging_gate') }}
{{ config(tags='scenario_source') }}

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
        periods_per_year,
        is_annualised
    from scenarios
),

whole as (
    select history.* from {{ ref('stg_macro') }} as history
    inner join scope on history.year = scope.stress_start_year
    -- Quarters that stop midway would leave the path with no first year.
    qualify count(*) over (partition by history.variable, history.periods_per_year)
        = history.periods_per_year
),

-- The user's annual figure is not overruled by a download's quarters.
given as (
    select * from whole
    qualify min(precedence) over (partition by variable, periods_per_year)
        = min(precedence) over (partition by variable)
),

-- With only an annual figure, the starting year is taken to have grown evenly.
quarters as (
    select
        variable,
        year,
        period,
        value
    from given
    where periods_per_year = 4
    union all
    select
        history.variable,
        history.year,
        unnest([1, 2, 3, 4]) as period,
        history.value
    from {{ ref('core_annual_macro') }} as history
    inner join scope on history.year = scope.stress_start_year
    where history.variable not in (
            select given.variable from given
            where given.periods_per_year = 4
        )
),

-- A quarterly path continues from the starting year, whose quarters set its first annual growth.
periods as (
    select
        [names.scenario, names.sector] as series,
        quarters.variable,
        quarters.year,
        quarters.period,
        names.periods_per_year,
        names.is_annualised,
        quarters.value,
        0 as precedence
    from quarters
    inner join names on quarters.variable = names.variable and names.periods_per_year = 4
    union all
    select
        [scenarios.scenario, scenarios.sector] as series,
        scenarios.variable,
        scope.stress_start_year + scenarios.horizon as year,
        scenarios.period,
        scenarios.periods_per_year,
        scenarios.is_annualised,
        scenarios.value,
        0 as precedence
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
