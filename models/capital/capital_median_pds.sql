with medians as (
    select
        pd_source,
        scenario,
        horizon,
        median(pd) as pd
    from {{ ref('capital_pds') }}
    where pd_source = 'balance_sheet'
    group by all
)

-- With annual steps, that average is the mean of the year's two ends.
select
    * exclude (pd),
    avg(pd) over (partition by scenario order by horizon rows 1 preceding) as pd
from medians
