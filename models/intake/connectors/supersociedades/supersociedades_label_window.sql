-- Finds the years that Colombia's list of insolvencies covers well. One row, or none without it.
-- The list holds only the cases still open when it was drawn up. Its last year is unfinished, and
-- the earlier a year, the more of its cases have closed and left the list.
with lists as (
    select max(year) as last_year from {{ ref('supersociedades_insolvencies') }}
    group by source_file
)

select
    'insolvency' as definition,
    min(last_year) - 2 as first_year,
    max(last_year) - 1 as last_year
from lists
having count(*) > 0
