-- Names the Federal Reserve's scenarios, picks their baseline, and finds the level that each one's
-- stock index starts from. A row per distinct table.
-- It is a view, so that older projects' `scenarios` selector, which names models, renews it.
{{ config(materialized='firmstress_view') }}
with tables as (
    select
        source_file,
        scenario_name,
        trim(regexp_replace(lower(scenario_name), '[^a-z0-9]+', '_', 'g'), '_') as written,
        case
            when regexp_full_match(written, '(supervisory_)?baseline') then 'baseline'
            when regexp_full_match(written, '(supervisory_)?severely_adverse') then 'adverse'
            -- Until 2019 there was also a milder scenario.
            when written = 'adverse' then 'supervisory_adverse'
            else written
        end as kind,
        min(day) as first_day,
        -- Until 2015 a year's scenarios began in the last quarter of the year before.
        year(min(day) + interval 3 month) as published_for,
        bool_or(is_foreign) as is_foreign,
        arg_min(value, day) filter (where format = 'level') as first_level,
        arg_max(value, day) filter (where format = 'level') as last_level,
        list(row(variable, day, value) order by variable, day) as content
    from {{ ref('us_listed_fed_tables') }}
    group by source_file, scenario_name
),

originals as (
    select * exclude (written, content) from tables
    qualify row_number() over (partition by kind, content order by source_file) = 1
),

own as (
    select distinct scenario from {{ ref('files_scenarios') }}
    where value is not null
),

labelled as (
    select
        originals.*,
        -- The baseline that was published nearest to the start continues best from it.
        originals.kind = 'baseline' and row_number() over (
            partition by originals.kind
            order by
                abs(originals.published_for - opening.start_year - 1) asc,
                originals.published_for desc,
                originals.source_file asc
        ) = 1 as is_first_baseline,
        row_number() over (
            partition by originals.kind, originals.published_for order by originals.source_file
        ) as copy_number,
        if(
            is_first_baseline or count(*) over (partition by originals.kind) = 1,
            originals.kind,
            concat_ws('_', originals.kind, originals.published_for, nullif(copy_number, 1))
        ) as label
    from originals
    cross join {{ ref('stg_start_year') }} as opening
),

jump_offs as (
    select
        day + interval 3 month as first_day,
        first(value order by edition desc, source_file asc) as level
    from {{ ref('downloaded_series') }}
    where publisher = 'fed' and variable = 'stock_return'
    group by day
),

baselines as (
    select
        first_day,
        first(first_level order by source_file) as level
    from originals
    where kind = 'baseline'
    group by first_day
)

select
    labelled.source_file,
    labelled.scenario_name,
    -- The user's own scenarios keep their names, and the user's baseline its place.
    if(
        exists (
            select 1 from own
            where {{ spelling_key('own.scenario') }} = {{ spelling_key('labelled.label') }}
                or (labelled.kind = 'baseline' and {{ is_named_as_baseline('own.scenario') }})
        ),
        'fed_' || labelled.label,
        labelled.label
    ) as scenario,
    labelled.kind,
    labelled.first_day,
    labelled.published_for,
    labelled.is_foreign,
    -- The table does not hold the quarter before it. A baseline starts within about a percent of
    -- that, and most adverse paths end there.
    coalesce(
        jump_offs.level,
        baselines.level,
        if(labelled.kind like '%adverse', labelled.last_level, labelled.first_level)
    ) as jump_off,
    coalesce(jump_offs.level, baselines.level) is null and labelled.first_level is not null
        as is_jump_off_assumed
from labelled
left join jump_offs on labelled.first_day = jump_offs.first_day
left join baselines on labelled.first_day = baselines.first_day
