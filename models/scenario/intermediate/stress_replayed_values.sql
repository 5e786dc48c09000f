-- Carries the past episodes in `replays` over to the starting year, as scenarios.
-- A row per scenario, horizon and variable.
-- depends_on: {{ ref('staging_gate') }}
{{ config(tags='scenario_source') }}

with replays as (
    select
        entries.key as scenario,
        cast(entries.value ->> 'from_year' as integer) as from_year,
        cast(unnest(range(1, cast(entries.value ->> 'years' as integer) + 1)) as integer) as horizon
    from {{ ref('settings') }} as settings, json_each(settings.as_json, '$.replays') as entries
),

history as (
    select * from {{ ref('core_annual_macro') }}
),

-- GDP is always listed, so that a replay of years with no history is named as lacking it.
variables as (
    select variable from history
    union distinct
    select 'gdp_growth' as variable
)

select
    replays.scenario,
    replays.horizon,
    variables.variable,
    case {{ variable_kind('variables.variable') }}
        when 'flow' then episode.value
        when 'index' then opening.value * episode.value / nullif(eve.value, 0)
        else opening.value + episode.value - eve.value
    end as value
from replays
cross join {{ ref('run_scope') }} as scope
cross join variables
left join history as episode
    on variables.variable = episode.variable
        and replays.from_year + replays.horizon - 1 = episode.year
left join history as eve on variables.variable = eve.variable and replays.from_year - 1 = eve.year
left join history as opening
    on variables.variable = opening.variable and scope.stress_start_year = opening.year
