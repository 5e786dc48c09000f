-- Pairs indebted firms' trimmed indicators with later distress, to estimate thresholds on.
-- A row per firm, year of the outcome and indicator.
{{ config(meta={
    'year': 'year',
    'dates': {
        'warning_values': 'year',
        'firm_distress': 'year',
    },
}) }}

with distress as (
    -- With the setting in its condition, the join below would pair all of a firm's years.
    select
        later.*,
        later.year - settings.warning_horizon as fiscal_year
    from {{ ref('firm_distress') }} as later
    cross join {{ ref('settings') }} as settings
    where later.is_distressed is not null
)

select
    earlier.firm_id,
    distress.year,
    earlier.indicator,
    earlier.sector,
    earlier.direction,
    earlier.value,
    earlier.is_worst_case,
    distress.is_distressed,
    distress.is_synthetic
from {{ ref('warning_values') }} as earlier
inner join distress
    on earlier.firm_id = distress.firm_id and earlier.fiscal_year = distress.fiscal_year
where earlier.is_in_sample
order by distress.year, earlier.indicator, earlier.firm_id
