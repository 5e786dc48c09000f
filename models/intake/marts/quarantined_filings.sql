-- A row per filing that could not be used.
select
    vintage,
    firm_id,
    fiscal_year,
    reason,
    detail,
    source_file,
    source_row,
    is_synthetic
from {{ ref('filings') }}
where status = 'quarantined'
order by source_file, source_row
