-- Pairs indebted firms' trimmed indicators with later distress, to estimate thresholds on.
-- A row per firm, year of the outcome and indicator.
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
cross join {{ ref('settings') }} as settings
inner join {{ ref('firm_distress') }} as distress
    on earlier.firm_id = distress.firm_id
        and earlier.fiscal_year + settings.warning_horizon = distress.year
where earlier.is_in_sample and distress.is_distressed is not null
order by earlier.indicator, distress.year, earlier.firm_id
