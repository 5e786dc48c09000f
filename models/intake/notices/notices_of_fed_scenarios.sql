-- Says what each of the Federal Reserve's scenarios is called, and what applying it from the
-- starting year does to it. A row per notice.
{{ config(materialized='firmstress_view') }}
with listed as (
    select
        scenarios.*,
        opening.start_year
    from {{ ref('fed_scenario_list') }} as scenarios
    cross join {{ ref('stg_start_year') }} as opening
    where opening.start_year is not null
),

opening as (
    select * from {{ ref('stg_start_macro') }}
),

history as (
    select * from {{ ref('downloaded_series') }}
    where publisher = 'fed'
),

with_spread as (
    {{ with_fed_spread('history') }}
),

-- The year that each scenario was meant to follow.
eves as (
    select
        listed.scenario,
        with_spread.variable,
        avg(with_spread.value order by with_spread.day, with_spread.source_file) as value
    from listed
    inner join with_spread
        on datediff('quarter', with_spread.day, listed.first_day) between 1 and 4
    group by all
    having count(distinct with_spread.day) = 4
),

rates as (
    select
        paths.scenario,
        paths.variable,
        avg(paths.value order by paths.quarter) - max(opening.value) as move,
        avg(paths.value order by paths.quarter) - max(eves.value) as published_move,
        max(opening.source_file) in (select history.source_file from history) as is_start_the_feds
    from {{ ref('us_listed_quarters') }} as paths
    inner join opening on paths.variable = opening.variable
    left join eves on paths.scenario = eves.scenario and paths.variable = eves.variable
    where paths.horizon = 1 and paths.variable in ('policy_rate', 'credit_spread')
    group by paths.scenario, paths.variable
),

moves as (
    select
        listed.scenario,
        listed.start_year,
        bool_or(coalesce(abs(rates.move - rates.published_move) >= 1, not rates.is_start_the_feds))
            as is_distorted,
        string_agg(
            format('{} by {:+.1f}', rates.variable, rates.move)
            || coalesce(format(' (as published, {:+.1f})', rates.published_move), ''),
            ' and ' order by rates.variable desc
        ) as text
    from listed
    inner join rates on listed.scenario = rates.scenario
    group by listed.scenario, listed.start_year, listed.published_for
    having listed.published_for != listed.start_year + 1 or is_distorted
),

known as (
    select coalesce(list(variable), []) as variables from opening
),

lacking as (
    select
        max(listed.start_year) as start_year,
        bool_or(listed.is_foreign) as is_foreign,
        list_filter(
            ['gdp_growth', 'policy_rate', 'credit_spread'],
            lambda name: not list_contains(any_value(known.variables), name)
        ) as variables
    from listed
    cross join known
    having count(*) > 0
)

select
    -- With several years' tables, the user should know which is the baseline.
    if(
        count(distinct kind) < count(*) or bool_or(starts_with(scenario, 'fed_')), 'warning', 'note'
    ) as level,
    'keys' as topic,
    format(
        'The Federal Reserve''s scenarios are applied from {}, and named {}.{}',
        max(start_year),
        string_agg(format('{} ({})', scenario, source_file), ', ' order by scenario),
        if(
            count(*) filter (where kind = 'baseline') > 1,
            ' All are compared with one baseline. To compare each with its own, keep one year.',
            ''
        )
    ) as finding
from listed
having count(*) > 0
union all
select
    if(is_distorted, 'warning', 'note') as level,
    'periods' as topic,
    format(
        'The Federal Reserve''s rates are levels, so they move firms by their distance from those '
        || 'of {}. In the first year, in points, {}.',
        start_year,
        string_agg(format('{} moves {}', scenario, text), '; ' order by scenario)
    ) as finding
from moves
group by is_distorted, start_year
union all
select
    -- The severely adverse paths of these years did end at their start. That of 2026 does not.
    if(kind = 'adverse' and published_for in (2024, 2025), 'note', 'warning') as level,
    'periods' as topic,
    format(
        'No history has the quarter before {}, so its stock index is taken to start at its {} '
        || 'level. The Federal Reserve''s Historic Domestic table of {} has the true start.',
        source_file,
        if(kind like '%adverse', 'last', 'first'),
        published_for
    ) as finding
from listed
where is_jump_off_assumed
union all
select
    'warning' as level,
    'periods' as topic,
    format(
        'The Federal Reserve''s scenarios {}, since macro has no {} for the whole of {}. Add {}.',
        if(variables[1] = 'gdp_growth', 'cannot run', 'run with a rate held at its start'),
        array_to_string(variables, ' or '),
        start_year,
        if(is_foreign, 'your country''s gdp_growth', 'its Historic Domestic table beside them')
    ) as finding
from lacking
where if(is_foreign, variables[1] = 'gdp_growth', len(variables) > 0)
union all
select
    'warning' as level,
    'keys' as topic,
    'The Federal Reserve''s scenarios are of the United States, so only their GDP growth and stock '
    || 'return are applied to your country. For interest rates, write a scenario of your own.'
        as finding
from lacking
where is_foreign
