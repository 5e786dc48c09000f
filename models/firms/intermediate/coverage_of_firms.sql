-- Says which definitions of default have known outcomes. A row per line of `run_coverage`.
with windows as (
    select * from {{ ref('core_label_windows') }}
),

definitions (definition, needs) as (
    values
    ('past_due_30', 'loans'),
    ('past_due_90', 'loans'),
    ('non_performing', 'loans'),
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
