-- Lays the Federal Reserve's scenarios out from the starting year, for any source and whatever year
-- they were published for. A row per scenario, quarter and variable.
-- Older projects' `scenarios` selector names this model.
{{ config(tags='reread_for_scenarios') }}
with tables as (
    {{ with_fed_spread(ref('us_listed_fed_tables')) }}
),

paths as (
    select
        listed.scenario,
        datediff('quarter', listed.first_day, tables.day) as quarters_on,
        tables.variable,
        case
            when tables.format = 'level'
                then 100 * tables.value / lag(tables.value, 1, listed.jump_off) over (
                        partition by listed.scenario, tables.variable order by tables.day
                    ) - 100
            else tables.value
        end as value,
        tables.is_foreign,
        tables.source_file,
        tables.source_row
    from tables
    inner join {{ ref('fed_scenario_list') }} as listed using (source_file, scenario_name)
)

select
    scenario,
    cast(quarters_on // 4 + 1 as integer) as horizon,
    cast(quarters_on % 4 + 1 as integer) as quarter,
    variable,
    value,
    source_file,
    source_row
from paths
-- The US's levels and inflation say nothing of another country's.
where (variable in ('gdp_growth', 'stock_return') or not is_foreign)
    -- A rate moves firms by its change since the start, so it needs a start.
    and (
        variable not in ('policy_rate', 'credit_spread')
        or variable in (select opening.variable from {{ ref('stg_start_macro') }} as opening)
    )
