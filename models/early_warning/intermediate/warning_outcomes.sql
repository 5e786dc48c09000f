-- Says whether distress followed `warning_horizon` years after a year, and whether it was new.
-- A row per firm and year whose later distress is known.
{{ config(materialized='firmstress_view') }}

select
    earlier.firm_id,
    earlier.year as fiscal_year,
    later.year,
    later.is_distressed,
    earlier.is_distressed is false as was_sound,
    later.is_distressed and was_sound as is_newly_distressed
from {{ ref('firm_distress') }} as earlier
cross join {{ ref('settings') }} as settings
inner join {{ ref('firm_distress') }} as later
    on earlier.firm_id = later.firm_id and earlier.year + settings.warning_horizon = later.year
where later.is_distressed is not null
