-- Each PD once for the whole sample, and once each for its year, sector and grade.
{{ config(materialized='view') }}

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
