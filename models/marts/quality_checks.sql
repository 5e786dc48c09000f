with checks as (
    select * from {{ ref('staging_checks') }}
    union all by name
    select * from {{ ref('core_checks') }}
    union all by name
    select * from {{ ref('marts_checks') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from checks
order by layer, expectation, vintage
