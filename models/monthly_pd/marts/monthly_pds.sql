-- Gives each borrower's PD for the next twelve months, from the statements filed by then.
-- A row per firm, month and model.
{{ config(materialized='firmstress_view') }}

{%- set models = scored_monthly_models() %}

-- The rows come in the order in which they are stored, which a join here could upset.
with months as (
    select
        *,
        {% for model in models %}
            {{ adjusted_by_model('filed_', model, 'factor') }} as adjusted_{{ model }}
            {%- if not loop.last %},{% endif %}
        {% endfor %}
    -- Without the database's name, the view still works in a warehouse under another name.
    from {{ ref('monthly_pd_months').include(database=false) }}
),

by_model as (
    select
        firm_id,
        {{ month_end('period') }} as month,
        industry,
        if(is_leveraged, 'high', 'low') as leverage,
        fiscal_year,
        sample,
        is_in_default,
        outcome,
        has_imputed_ratios,
        factor is not null as has_factor,
        quoted_model,
        is_synthetic,
        {{ by_monthly_model('filed_', models) }} as pd,
        {{ by_monthly_model('adjusted_', models) }} as adjusted_pd,
        {{ by_monthly_model('real_time_', models) }} as real_time_pd,
        unnest({{ models }}) as model
    from months
)

select
    * exclude (has_factor, quoted_model),
    has_factor and model != 'registry' as is_adjusted,
    model = quoted_model as is_quoted
from by_model
where pd is not null
