with medians as (
    select
        pd_source,
        scenario,
        12 * horizon as horizon_months,
        median(pd) as pd
    from {{ ref('capital_pds') }}
    where pd_source = 'balance_sheet'
    group by all
    union all
    select
        pd_source,
        scenario,
        horizon_months,
        median_pd as pd
    from {{ ref('projected_pds') }}
    where country = 'all' and sector = 'all'
)

-- With annual steps, the average of twelve months is that of the year's two ends.
select
    pd_source,
    scenario,
    horizon_months // 12 as horizon,
    avg(pd) over (
        partition by pd_source, scenario
        order by horizon_months range if(pd_source = 'intensity_market', 11, 12) preceding
    ) as pd
from medians
qualify horizon_months % 12 = 0
