-- Counts outcomes in bins of log-odds too narrow to move a slope, for the calibration tests.
-- A row per model, sample, dimension, segment and bin.
select
    model,
    sample,
    dimension,
    segment,
    count(*) as firm_years,
    count(*) filter (where outcome) as defaults,
    sum(pd) as pd_sum,
    avg(ln(pd / (1 - pd))) as log_odds
from {{ ref('annual_pd_segments') }}
where sample != 'latest'
group by model, sample, dimension, segment, round(ln(pd / (1 - pd)), 2)
