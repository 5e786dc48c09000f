select
    firm_id,
    fiscal_year,
    reason,
    source_file,
    source_row,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stg_filings') }}
where status = 'quarantined'
order by source_file, source_row
