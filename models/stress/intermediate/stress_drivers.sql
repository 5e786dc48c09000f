-- Gathers the macro values and direct shocks that move a firm, with their starting values.
-- A row per projection, scenario, horizon and sector.
{%- set levels = ['policy_rate', 'credit_spread', 'exchange_rate'] %}

with paths as (
    select
        run_paths.*,
        listed.variables,
        listed.is_baseline,
        list_has_any(listed.variables, ['stock_index', 'stock_return']) as moves_stocks
    from {{ ref('scenario_run_paths') }} as run_paths
    inner join {{ ref('scenario_list') }} as listed using (scenario)
),

projections as (
    select
        * exclude (inflation),
        'path' as projection
    from paths
    union all by name
    -- The draws never stand still. What a scenario leaves open follows the baseline, and what
    -- both leave open is NULL, which stands for an ordinary year.
    select
        own.scenario,
        own.horizon,
        own.year,
        own.is_static,
        own.macro_covariate,
        coalesce(own.gdp_growth, baseline.gdp_growth) as gdp_growth,
        coalesce(own.inflation, baseline.inflation) as inflation,
        coalesce(
            if(own.moves_stocks, own.stock_return, null),
            if(baseline.moves_stocks, baseline.stock_return, null)
        ) as stock_return,
        {% for name in levels %}
            if(
                own.is_static and not list_contains(own.variables, '{{ name }}'),
                coalesce(baseline.{{ name }}_change, 0),
                own.{{ name }}_change
            ) as {{ name }}_change,
        {% endfor %}
        'draws' as projection
    from paths as own
    left join paths as baseline on own.horizon = baseline.horizon and baseline.is_baseline
),

sectors as (
    select distinct sector from {{ ref('core_population') }}
)

select
    projections.projection,
    projections.scenario,
    projections.horizon,
    sectors.sector,
    projections.is_static,
    projections.gdp_growth,
    -- Without its history in macro, inflation has no slope.
    if(opening.inflation is not null, projections.inflation, null) as inflation,
    projections.stock_return,
    projections.credit_boom,
    projections.macro_covariate,
    {% for name in levels %}
        projections.{{ name }}_change,
    {% endfor %}
    {% for name in direct_shocks() %}
        coalesce(shocks.{{ name }}, 0) as {{ name }},
    {% endfor %}
    -- Reference slopes need no history, and without it the start counts as an ordinary year.
    coalesce(opening.gdp_growth, {{ reference_growth() }}) as starting_gdp_growth,
    {% for name in ['inflation', 'credit_boom', 'macro_covariate'] %}
        opening.{{ name }} as starting_{{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from projections
cross join sectors
left join {{ ref('scenario_shocks') }} as shocks
    on projections.scenario = shocks.scenario
        and projections.horizon = shocks.horizon
        and sectors.sector = shocks.sector
left join {{ ref('scenario_history') }} as opening
    on projections.year - projections.horizon = opening.year
