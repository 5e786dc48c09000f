-- Turns each macro variable into a rate of change a year, in history (no scenario) and along each
-- scenario. A row per scenario, variable, frequency and period.
with annual as (
    select history.* from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year <= scope.stress_start_year
),

paths as (
    select
        scenario,
        variable,
        year,
        value
    from {{ ref('scenario_all_values') }}
    inner join {{ ref('scenario_list') }} as listed using (scenario)
    where sector = 'all' and horizon <= listed.last_horizon
),

series as (
    select
        variable,
        periods_per_year,
        year * periods_per_year + period - 1 as number,
        value
    from {{ ref('stg_macro') }}
    where periods_per_year > 1
    union all by name
    select
        variable,
        1 as periods_per_year,
        year as number,
        value
    from annual
    union all by name
    select
        scenario,
        variable,
        1 as periods_per_year,
        year as number,
        value
    from (
        select * from paths
        union all by name
        select distinct
            paths.scenario,
            annual.*
        from paths
        inner join annual on paths.variable = annual.variable
        inner join {{ ref('run_scope') }} as scope on annual.year = scope.stress_start_year
    ) as continued
),

changes as (
    select
        now.scenario,
        now.variable,
        now.periods_per_year,
        now.number,
        {{ variable_kind('now.variable') }} as kind,
        kind = 'flow' and now.variable not like '%_return' as is_growth,
        case
            when is_growth then now.value / 100
            when kind = 'flow' then now.periods_per_year * {{ log_of('(1 + now.value / 100)') }}
            when kind = 'index'
                then now.periods_per_year * ({{ log_change('value', 'now', 'earlier') }})
            else now.periods_per_year * (now.value - earlier.value) / 100
        end as change
    from series as now
    left join series as earlier
        on now.scenario is not distinct from earlier.scenario
            and now.variable = earlier.variable
            and now.periods_per_year = earlier.periods_per_year
            and now.number = earlier.number + 1
)

select
    scenario,
    regexp_replace(variable, 'stock_index$', 'stock_return') as variable,
    periods_per_year,
    number,
    bool_or(is_growth) as is_growth,
    arg_max(change, kind = 'flow') as change
from changes
group by all
