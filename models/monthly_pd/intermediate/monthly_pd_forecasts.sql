-- Adds the adjustment for the statements' age to each model's PD from the statements filed by then,
-- fitted on all years and in real time. A row per borrower and month.
{{ config(materialized='firmstress_view') }}

select
    scores.*,
    adjustments.factor is not null as has_factor,
    {% for model in monthly_models() %}
        {{ adjusted('scores.filed_' ~ model, 'adjustments.factor') }} as adjusted_filed_{{ model }},
        {{ adjusted('scores.real_time_' ~ model, 'adjustments.real_time_factor') }}
            as adjusted_real_time_{{ model }},
    {% endfor %}
    -- The adjustment stands in for current arrears, which the registry's model knows.
    scores.filed_registry as adjusted_filed_registry,
    scores.real_time_registry as adjusted_real_time_registry
from {{ ref('monthly_pd_scores') }} as scores
cross join {{ ref('settings') }} as settings
left join {{ ref('monthly_pd_adjustments') }} as adjustments on {{ is_adjustment_of('scores') }}
