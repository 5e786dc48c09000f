-- Says how much of the files and filings was used. A row per line of `run_coverage`.
-- depends_on: {{ ref('run_consistency') }}
{{ config(tags='reread_for_scenarios') }}
with settings as (
    select * from {{ ref('settings') }}
),

files as (
    select * from {{ ref('source_files') }}
),

counts as (
    select
        sum(received) as received,
        sum(kept) as kept,
        sum(superseded) as superseded,
        sum(quarantined) as quarantined,
        nullif(sum(kept_comparatives), 0) as comparatives,
        (select count(*) from {{ ref('input_statements') }}) - sum(received) as not_yet_known
    from {{ ref('vintage_counts') }}
),

periods as (
    select
        nullif(count(*) filter (where is_last and period_months != 12), 0) as uneven,
        max(interim_periods) filter (where not is_last) as interim_periods
    from {{ ref('stg_periods') }}
),

passed_through as (
    select distinct unnest(map_keys(extras)) as name from {{ ref('input_statements') }}
),

further_columns as (
    select distinct
        input_name,
        unnest(further_columns) as name
    from files
),

unread_columns as (
    select input_name || '.' || name as name from further_columns
    except
    select 'statements.' || name as name from passed_through
),

unread as (
    select
        (select string_agg(c.name, ', ' order by c.name) from unread_columns as c) as column_names,
        (select string_agg(p.name, ', ' order by p.name) from passed_through as p) as extras,
        string_agg(files.source_file, ', ' order by files.source_file)
        filter (where files.input_name = 'unrecognised') as file_names,
        string_agg(files.source_file, ', ' order by files.source_file)
        filter (where files.copy_of is not null) as copies
    from files
)

select
    'firm_years' as capability,
    if(counts.quarantined > 0, 'partial', 'complete') as status,
    concat(
        format(
            'Of {} filings, {} are kept, {} superseded and {} in quarantined_filings.',
            counts.received,
            counts.kept,
            counts.superseded,
            counts.quarantined
        ),
        format(' Another {} were not known on {}.', counts.not_yet_known, settings.as_of),
        format(' Comparatives fill {} firm-years that were never filed.', counts.comparatives),
        format(' {} periods of other than 12 months are scaled to a year.', periods.uneven),
        format(' Cut-offs within a year are read as {}.', periods.interim_periods)
    ) as reason
from counts
cross join periods
cross join settings
union all
select
    'input_files' as capability,
    if(coalesce(file_names, column_names, extras) is null, 'complete', 'partial') as status,
    coalesce(nullif(concat_ws(
        ' ',
        'Files that are no known input, so not read: ' || file_names || '.',
        'Columns that are not ours and not read: ' || column_names || '.',
        'Columns that are not ours and pass through to firm_years: ' || extras || '.',
        if(coalesce(column_names, extras) is not null, 'To use one, name it in column_map.', null),
        'Copies of another file, read once: ' || copies || '.'
    ), ''), 'Every file and column is read.') as reason
from unread
union all
select
    if(notices.level = 'note', 'input_notes_on_', 'input_warnings_on_') || notices.topic
        as capability,
    if(notices.level = 'note', 'complete', 'partial') as status,
    {{ first_few('notices.finding', ' ') }} as reason
from {{ ref('input_notices') }} as notices
where not exists (
        select 1 from {{ ref('files_waivers') }} as waivers
        where waivers.expectation = 'inputs.' || notices.topic
    )
group by all
