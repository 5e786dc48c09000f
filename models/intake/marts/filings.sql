-- Shows what became of each filing, with its figures as read.
-- A row per row of statements received by `as_of`.
select
    * exclude (row_id, faults),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stg_filings') }}
order by row_id
