-- Says whether distress followed `warning_horizon` years after a year, and whether it was new.
-- A row per firm and year whose later distress is known.
{{ config(materialized='firmstress_view') }}

-- With the setting in its condition, the join below would pair all of a firm's years.
with later as (
    select
        distress.*,
        distress.year - settings.warning_horizon as earlier_year
    from {{ ref('firm_distress') }} as distress
    cross join {{ ref('settings') }} as settings
    where distress.is_distressed is not null
)

select
    earlier.firm_id,
    earlier.year as fiscal_year,
    later.year,
    later.is_distressed,
    earlier.is_distressed is false as was_sound,
    later.is_distressed and was_sound as is_newly_distressed
from {{ ref('firm_distress') }} as earlier
inner join later on earlier.firm_id = later.firm_id and earlier.year = later.earlier_year
