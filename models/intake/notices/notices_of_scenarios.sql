-- Says which columns and sectors of the written scenarios would have no effect. A row per notice.
{{ config(materialized='firmstress_view') }}
with scenarios as (
    select * from {{ ref('stg_scenarios') }}
    -- A publisher's tables always hold many more variables than the models read.
    where value is not null
        and source_file in (select own.source_file from {{ ref('files_scenarios') }} as own)
),

ours as (
    select
        unnest({{ direct_shocks() + path_variables() }}) as name,
        list_contains({{ direct_shocks() }}, name) as is_shock
),

unread as (
    select distinct
        scenarios.source_file,
        scenarios.variable,
        -- Words that people write for ours.
        regexp_replace(
            regexp_replace(scenarios.variable, 'revenues?|turnover', 'sales'),
            '^(fx|currency)(_rate)?', 'exchange_rate'
        ) as meant,
        scenarios.variable in (select history.variable from {{ ref('stg_macro') }} as history)
            as has_history
    from scenarios
    cross join {{ ref('settings') }} as settings
    where scenarios.variable not in (select ours.name from ours)
        and scenarios.variable is distinct from settings.macro_covariate
        and not list_contains(settings.risk_factor_variables, scenarios.variable)
        and not list_contains(
            json_extract_string(settings.as_json, '$.commodity_scenarios.*.variable'),
            scenarios.variable
        )
),

nearest as (
    select
        unread.*,
        ours.name,
        damerau_levenshtein(unread.meant, ours.name) as distance,
        list_has_all(split(unread.meant, '_'), split(ours.name, '_')) as has_its_words,
        not unread.has_history and (
            contains(unread.variable, 'shock') or (ours.is_shock and distance <= 2)
        ) as is_misnamed
    from unread
    cross join ours
    where ours.is_shock or not contains(unread.variable, 'shock')
    qualify row_number() over (
            partition by unread.source_file, unread.variable
            order by if(has_its_words, length(ours.name), 0) desc, distance asc, ours.name asc
        ) = 1
),

sectors as (
    select distinct sector from {{ ref('stg_accounts') }}
),

strangers as (
    select
        scenarios.scenario,
        scenarios.sector,
        first(
            sectors.sector
            order by
                jaro_winkler_similarity(lower(scenarios.sector), lower(sectors.sector)) desc,
                sectors.sector asc
        ) as nearest
    from scenarios
    cross join sectors
    where scenarios.sector != 'all'
    group by all
    having not bool_or(scenarios.sector = sectors.sector)
)

select
    'error' as level,
    'shocks_are_known' as topic,
    string_agg(
        format('{} has the column {}. Did you mean {}?', source_file, variable, name), ' '
        order by source_file, variable
    ) as finding
from nearest
where is_misnamed
having count(*) > 0
union all
select
    'warning' as level,
    'keys' as topic,
    format(
        '{}: no model reads {}, so it has no effect.{}',
        source_file,
        variable,
        if(
            has_its_words or distance <= 2 or contains(name, meant),
            format(' Did you mean {}?', name),
            ''
        )
    ) as finding
from nearest
where not is_misnamed
union all
select
    'warning' as level,
    'keys' as topic,
    format(
        'The scenario {} shocks the sector {}, which no firm is in, so it is not run. The nearest '
        || 'name is {}.',
        scenario, sector, nearest
    ) as finding
from strangers
