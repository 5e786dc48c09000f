-- Gives the PDs that a firm returns to after a scenario: those of its term structure, year by year.
-- A row per firm with one. It predicts insolvency, so one factor on the odds brings the mean of the
-- first year to that of the PDs that losses use.
with years as (
    select
        firm_id,
        horizon_months // 12 as year,
        (cumulative_pd - lag(cumulative_pd, 1, 0) over curve) / lag(survival, 1, 1) over curve
            as forward_pd
    from {{ ref('pd_term_structure') }}
    where horizon_months % 12 = 0
    window curve as (partition by firm_id order by horizon_months)
),

scale as (
    select {{ log_odds('avg(pds.pd)') }} - {{ log_odds('avg(years.forward_pd)') }} as shift
    from years
    inner join {{ ref('capital_pds') }} as pds using (firm_id)
    where years.year = 1 and pds.horizon = 0 and not pds.is_in_default
)

select
    years.firm_id,
    list({{ log_odds(clip('years.forward_pd', 1e-9, 0.99)) }} + scale.shift order by years.year)
        as log_odds
from years
cross join scale
group by years.firm_id
