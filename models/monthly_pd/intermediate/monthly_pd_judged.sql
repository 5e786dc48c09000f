-- Sets each PD from filed statements beside its outcome. Real-time PDs count as `out_of_time`.
-- A row per borrower, month with a known outcome, model and sample.
{{ config(materialized='firmstress_view') }}

with by_sample as (
    select
        period,
        measure,
        model,
        is_in_default,
        outcome,
        unnest([sample, 'out_of_time']) as sample,
        unnest([pd, real_time_pd]) as pd,
        unnest([adjusted_pd, adjusted_real_time_pd]) as adjusted_pd
    from {{ ref('monthly_pd_forecasts') }}
    where outcome is not null
)

select * from by_sample
where pd is not null
