-- Lists each model's PD from the statements filed by then, fitted on all years and in real time,
-- with the adjustment for the statements' age. A row per borrower, month and model.
{{ config(materialized='firmstress_view') }}

{%- set models = monthly_models() + ['registry'] %}

with by_model as (
    select
        panel.firm_id,
        panel.firm_key,
        panel.period,
        panel.industry,
        if(panel.filed_is_leveraged, 'high', 'low') as leverage,
        panel.fiscal_year,
        panel.sample,
        panel.is_in_default,
        panel.outcome,
        panel.has_imputed_ratios,
        unnest({{ models }}) as model,
        {{ by_monthly_model('scores.filed_', models) }} as pd,
        {{ by_monthly_model('real_time.', models) }} as real_time_pd,
        adjustments.factor,
        adjustments.real_time_factor
    from {{ ref('monthly_pd_panel') }} as panel
    inner join {{ ref('monthly_pd_scores') }} as scores using (firm_key, period)
    left join {{ ref('monthly_pd_real_time') }} as real_time using (firm_key, period)
    cross join {{ ref('settings') }} as settings
    left join {{ ref('monthly_pd_adjustments') }} as adjustments on {{ is_adjustment_of('panel') }}
)

-- The adjustment stands in for current arrears, which the registry's model knows.
select
    * exclude (factor, real_time_factor),
    if(model = 'registry', 'registry', 'ratios') as measure,
    model != 'registry' and factor is not null as is_adjusted,
    {{ adjusted('pd', "if(model = 'registry', null, factor)") }} as adjusted_pd,
    {{ adjusted('real_time_pd', "if(model = 'registry', null, real_time_factor)") }}
        as adjusted_real_time_pd
from by_model
where pd is not null
