-- Gives each firm's contribution to the change in mean PD and in debt at risk, under one scenario
-- at one horizon. A row per firm of either set.
with years as (
    select 'old' as side, *, $factor::double as factor from old_years
    where scenario = $old_scenario and horizon = $horizon
    union all by name
    select 'new' as side, *, 1 as factor from new_years
    where scenario = $new_scenario and horizon = $horizon
),

-- Where only one set counts survivors, both are split as if no firm dropped out. A firm without a
-- PD has no weight in a mean, and is not at risk.
counted as (
    select
        side,
        firm_id,
        pd,
        is_at_risk,
        if(isfinite(pd), survival, 0) as published_weight,
        if(isfinite(pd), if($is_mixed, 1, survival), 0) as weight,
        if(isfinite(pd), pd, 0) as weighed_pd,
        factor * if($is_mixed, financial_debt, expected_debt) as debt,
        if(is_at_risk, coalesce(debt, 0), 0) as debt_at_risk,
        if(is_at_risk, coalesce(factor * expected_debt, 0), 0) as published_debt_at_risk,
        count(*) over (partition by firm_id) = 2 as has_stayed
    from years
),

sides as (
    select
        side,
        fsum(weight) as all_weight,
        fsum(published_weight) as all_published_weight,
        nullif(fsum(weight) filter (where has_stayed), 0) as stayers_weight,
        fsum(weight * weighed_pd) filter (where has_stayed) / stayers_weight as stayers_pd
    from counted
    group by side
),

middle as (
    select if(count(stayers_pd) = 2, avg(stayers_pd), null) as middle_pd from sides
),

-- A firm that stayed is measured from the middle of the stayers' two means. That changes no sum,
-- and a typical firm then contributes nothing when only its weight moves.
terms as (
    select
        counted.*,
        if(side = 'new', 1, -1) as direction,
        case
            when middle_pd is null then null
            when has_stayed then weight / stayers_weight * (weighed_pd - middle_pd)
            else weight / all_weight * (weighed_pd - stayers_pd)
        end as pd_term,
        (published_weight / all_published_weight - weight / all_weight) * weighed_pd as pd_gap
    from counted
    inner join sides using (side)
    cross join middle
)

select
    firm_id,
    case when bool_or(has_stayed) then 'stayed' when max(side) = 'new' then 'came' else 'left' end
        as part,
    max(pd) filter (where side = 'old') as old_pd,
    max(pd) filter (where side = 'new') as new_pd,
    max(debt) filter (where side = 'old') as old_debt,
    max(debt) filter (where side = 'new') as new_debt,
    bool_or(is_at_risk) filter (where side = 'old') as was_at_risk,
    bool_or(is_at_risk) filter (where side = 'new') as is_at_risk,
    sum(direction * pd_term) as mean_pd,
    sum(direction * pd_gap) as mean_pd_definition,
    sum(direction * terms.debt_at_risk) as debt_at_risk,
    sum(direction * (published_debt_at_risk - terms.debt_at_risk)) as debt_at_risk_definition
from terms
group by firm_id
