-- Gives the annual PD models their features, next year's outcome and sample, to fit and score.
-- A row per solvent firm, fiscal year and sample. The starting year can be in two samples.
{{ config(materialized='firmstress_view') }}

select * from {{ ref('annual_pd_features') }}
where sample is not null
