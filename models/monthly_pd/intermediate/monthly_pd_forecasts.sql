-- Gives each month's PDs the factors that adjust for the statements' age, from all years and in
-- real time. A row per borrower and month.
{{ config(materialized='firmstress_view') }}

select
    scores.*,
    adjustments.factor,
    adjustments.real_time_factor
from {{ ref('monthly_pd_scores') }} as scores
cross join {{ ref('settings') }} as settings
left join {{ ref('monthly_pd_adjustments') }} as adjustments on {{ is_adjustment_of('scores') }}
