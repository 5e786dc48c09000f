-- Counts the filings received, kept, superseded and quarantined. A row per vintage (fiscal year).
select
    vintage,
    count(*) as received,
    count(*) filter (where status = 'kept') as kept,
    count(*) filter (where status = 'superseded') as superseded,
    count(*) filter (where status = 'quarantined') as quarantined,
    count(*) filter (where status = 'kept' and is_comparative) as kept_comparatives,
    is_synthetic
from {{ ref('filings') }}
group by vintage, is_synthetic
order by vintage
