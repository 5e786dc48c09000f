-- Repeats each PD four times for validation: under `all`, and under its year, sector and grade.
-- A row per firm, fiscal year, model, sample and dimension, without the firm's identifier.
{{ config(materialized='firmstress_view') }}

select
    model,
    sample,
    pd,
    grade,
    outcome,
    sector,
    unnest(['all', 'year', 'sector', 'grade']) as dimension,
    unnest(['all', cast(fiscal_year as varchar), sector, grade]) as segment
from {{ ref('firm_pds') }}
where sample != 'unlabelled'
