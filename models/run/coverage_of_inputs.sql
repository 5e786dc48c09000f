with filings as (
    select
        count(*) as received,
        count(*) filter (where status = 'kept') as kept,
        count(*) filter (where status = 'superseded') as superseded,
        count(*) filter (where status = 'quarantined') as quarantined
    from {{ ref('stg_filings') }}
),

ignored as (
    select
        string_agg(
            source_file || ': ' || array_to_string(ignored_columns, ', '), '; ' order by source_file
        ) as listed
    from {{ ref('source_files') }}
    where len(ignored_columns) > 0
),

windows as (
    select * from {{ ref('core_label_windows') }}
),

definitions (definition, needs) as (
    values
    ('past_due_30', 'loans'),
    ('past_due_90', 'loans'),
    ('insolvency', 'firm_events with insolvencies')
),

labels as (
    select
        definition,
        count(is_default) as known,
        count(*) filter (where is_default) as defaults
    from {{ ref('core_default_labels') }}
    group by definition
)

select
    'firm_years' as capability,
    if(filings.quarantined > 0 or ignored.listed is not null, 'partial', 'complete') as status,
    format(
        'Of {} filings, {} are kept, {} superseded and {} in quarantined_filings.{}',
        filings.received,
        filings.kept,
        filings.superseded,
        filings.quarantined,
        coalesce(' Columns that were not recognised, so not read, in ' || ignored.listed || '.', '')
    ) as reason
from filings
cross join ignored
union all
select
    'labels_' || definitions.definition as capability,
    if(labels.known > 0, 'complete', 'unavailable') as status,
    case
        when windows.definition is null then format('Supply {}.', definitions.needs)
        when labels.known = 0
            then format(
                    'No firm with statements has an outcome in {} to {}. Check firm_id in {}, '
                    || 'and the settings labels_from_year and labels_to_year.',
                    windows.first_year,
                    windows.last_year,
                    definitions.needs
                )
        else format(
                '{} of {} known outcomes in {} to {} are defaults. Other years are unknown.',
                labels.defaults,
                labels.known,
                windows.first_year,
                windows.last_year
            )
    end as reason
from definitions
left join windows on definitions.definition = windows.definition
left join labels on definitions.definition = labels.definition
