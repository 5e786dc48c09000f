select
    firm_id,
    event_date,
    regexp_replace(lower(event), '[ -]', '_', 'g') as event,
    source_file,
    source_row
from {{ ref('input_firm_events') }}
