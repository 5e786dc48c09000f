-- A row per row of statements received, whatever became of it, with its figures as read.
select
    * exclude (row_id, faults),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stg_filings') }}
order by row_id
