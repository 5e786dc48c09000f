-- Spreads direct shocks over the sectors of the starting year, as fractions, or names the `problem`
-- with them. A row per scenario, horizon and sector.
with shocks as (
    select * from {{ ref('scenario_given_values') }}
    where list_contains({{ direct_shocks() }}, variable)
),

sectors as (
    select distinct sector from {{ ref('core_population') }}
),

horizons as (
    select
        scenario,
        cast(unnest(range(1, last_horizon + 1)) as integer) as horizon
    from {{ ref('scenario_given_list') }}
),

given as (
    select distinct
        scenario,
        sector,
        variable
    from {{ ref('stg_scenarios') }}
    where value is not null
),

faults as (
    select
        given.scenario,
        first(case
            when not list_contains({{ direct_shocks() }}, given.variable)
                then format(
                        'Its {} is given for the sector {}. Only direct shocks may have a sector.',
                        given.variable,
                        given.sector
                    )
            when given.sector != 'all' and given.sector not in (select s.sector from sectors as s)
                then format(
                        'It shocks the sector {}, which no firm is in. Use one of: {}.',
                        given.sector,
                        (select string_agg(s.sector, ', ' order by s.sector) from sectors as s)
                    )
            when shocks.value is null
                then format(
                        'Supply its {} for horizon {} and sector {}, as 0 if the shock is over.',
                        given.variable,
                        horizons.horizon,
                        given.sector
                    )
        end order by horizons.horizon, given.variable, given.sector) as problem
    from given
    inner join horizons using (scenario)
    left join shocks using (scenario, horizon, sector, variable)
    where (given.sector != 'all' or list_contains({{ direct_shocks() }}, given.variable))
        and (
            shocks.value is null
            or (given.sector != 'all' and given.sector not in (select s.sector from sectors as s))
        )
    group by given.scenario
)

select
    horizons.scenario,
    horizons.horizon,
    sectors.sector,
    {% for name in direct_shocks() %}
        coalesce(
            arg_max(shocks.value, shocks.sector != 'all')
            filter (where shocks.variable = '{{ name }}'),
            0
        ) / 100 as {{ name }},
    {% endfor %}
    max(faults.problem) as problem
from horizons
cross join sectors
left join shocks
    on horizons.scenario = shocks.scenario
        and horizons.horizon = shocks.horizon
        and (sectors.sector = shocks.sector or shocks.sector = 'all')
left join faults on horizons.scenario = faults.scenario
group by horizons.scenario, horizons.horizon, sectors.sector
