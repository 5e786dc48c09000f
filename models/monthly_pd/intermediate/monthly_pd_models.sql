-- Gathers the monthly PD models on ratios, the registry, ratings and spreads.
-- A row per measure and model.
{{ config(materialized='firmstress_view') }}

select * from {{ ref('monthly_pd_fits') }}
union all
select * from {{ ref('monthly_pd_registry_fit') }}
union all
select * from {{ ref('monthly_pd_rival_fits') }}
