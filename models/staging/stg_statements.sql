with kept as (
    select * exclude (status, reason) from {{ ref('stg_filings') }}
    where status = 'kept'
),

firms as (
    select * from {{ ref('input_firms') }}
    -- A firm listed twice fails a check. It must not also double its statements.
    qualify row_number() over (partition by firm_id order by source_file, source_row) = 1
)

select
    kept.* replace (
        coalesce(kept.sector, firms.sector, 'unknown') as sector,
        coalesce(kept.industry_code, firms.industry_code) as industry_code
    ),
    firms.name
from kept
left join firms on kept.firm_id = firms.firm_id
