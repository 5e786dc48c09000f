select
    model,
    sample,
    dimension,
    segment,
    count(*) as firm_years,
    count(*) filter (where outcome) as defaults,
    sum(pd) as pd_sum,
    avg(ln(pd / (1 - pd))) as log_odds
from {{ ref('pd_segments') }}
where sample != 'latest'
group by model, sample, dimension, segment, round(ln(pd / (1 - pd)), 2)
