-- Normalises the spelling of firm events, and marks those of unknown firms.
-- A row per event up to `as_of`.
select
    events.firm_id,
    events.event_date,
    regexp_replace(lower(events.event), '[ -]', '_', 'g') as event,
    events.firm_id in (select known.firm_id from {{ ref('stg_known_firms') }} as known)
        as is_known_firm,
    events.source_file,
    events.source_row
from {{ ref('input_firm_events') }} as events
cross join {{ ref('settings') }} as settings
where (events.event_date > settings.as_of) is not true
