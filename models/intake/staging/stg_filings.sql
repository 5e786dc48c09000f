-- Sets each filing's figures, as read, beside what became of it.
-- A row per row of statements known on `as_of`.
{{ config(materialized='firmstress_view') }}

select
    verdicts.*,
    figures.{{ account_names() | join(', figures.') }}
from {{ ref('stg_verdicts') }} as verdicts
inner join {{ ref('stg_filing_rows') }} as figures on verdicts.row_id = figures.row_id
