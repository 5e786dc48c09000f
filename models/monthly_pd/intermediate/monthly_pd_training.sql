-- Selects the rows that the monthly PD models are fitted on. As in the paper, outliers are dropped.
-- A row per borrower and month of the training sample.
{{ config(materialized='firmstress_view') }}

select
    firm_key,
    period,
    industry,
    spread_is_leveraged as is_leveraged,
    outcome,
    {% for name in monthly_ratios() %}
        spread_{{ name }} as {{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from {{ ref('monthly_pd_panel') }}
where sample = 'training' and not is_outlier
