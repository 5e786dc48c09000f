-- Names the monthly PD model to quote: the frozen choice, or else that of this build. One row.
{{ config(materialized='firmstress_view') }}

select
    coalesce(
        (select frozen.quoted_model from {{ ref('monthly_pd_frozen') }} as frozen), max(model)
    ) as quoted_model
from {{ ref('monthly_model_performance') }}
where is_quoted
