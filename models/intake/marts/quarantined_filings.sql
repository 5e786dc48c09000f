-- Lists the filings that could not be used, and why. A row per rejected row of statements.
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
