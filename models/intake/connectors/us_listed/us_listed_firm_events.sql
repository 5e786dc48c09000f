-- Derives the bankruptcies and other exits of US listed firms, dated the year after the last
-- filing. A row per firm that failed or stopped filing.
with filings as (
    select * from {{ ref('us_listed_filings') }}
),

-- A firm that later failed is labelled so in every year. It fails in the year after its last row.
last_filings as (
    select
        *,
        year = max(year) over () as is_still_filing
    from filings
    qualify row_number() over (partition by company_name order by year desc) = 1
)

select
    company_name as firm_id,
    -- The file gives only the year.
    make_date(year + 1, 6, 30) as event_date,
    case lower(status_label)
        when 'failed' then 'insolvency'
        when 'alive' then 'other_exit'
        -- Any other label goes on to fail the check on events.
        else status_label
    end as event,
    source_file,
    source_row
from last_filings
where not is_still_filing or lower(status_label) is distinct from 'alive'
