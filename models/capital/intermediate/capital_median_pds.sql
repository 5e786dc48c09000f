-- Gives the stylised book its PD: the median firm's, averaged over the twelve months up to each
-- horizon. A row per source of PDs, scenario and horizon.
with medians as (
    select
        'balance_sheet' as pd_source,
        scenario,
        12 * horizon as horizon_months,
        {{ loss_pd(log_odds('p50')) }} as pd
    from {{ ref('stress_percentiles') }}
    cross join {{ ref('capital_basis') }} as basis
    where indicator = 'pd' and is_headline and sector = 'all' and size_class = 'all'
        and horizon is not null
    union all
    select
        'balance_sheet' as pd_source,
        scenario,
        0 as horizon_months,
        median(pd_if_current) as pd
    from {{ ref('capital_pds') }}
    where scenario = 'observed' and is_scored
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
    if(pd_source = 'intensity_market', avg(pd) over monthly, avg(pd) over annual) as pd
from medians
window
    monthly as (partition by pd_source, scenario order by horizon_months range 11 preceding),
    annual as (partition by pd_source, scenario order by horizon_months range 12 preceding)
qualify horizon_months % 12 = 0
