-- Gives each firm's PD, debt and fragility as means over a projection's draws, from horizon 0.
-- A row per scenario, projection, lean, firm and horizon.
-- In an amount or a condition, a draw in which the firm has left counts as zero. A PD or a ratio is
-- that of a firm still there. Rows with a `lean` have the economy's effects at an end of their
-- confidence intervals.
{{ config(materialized='firmstress_view') }}

with projected as (
    select * exclude (pd_bands, percentiles) from {{ ref('stress_draws') }}
    where firm_id is not null
),

projections as (
    select distinct
        scenario,
        projection,
        lean,
        draws
    from {{ ref('stress_draws') }}
    where horizon = 1
),

starts as (
    select
        projections.*,
        population.firm_id,
        0 as horizon,
        1 as survival,
        {{ observed_fragility('population') }},
        population.operating_profit,
        population.financial_costs,
        population.debt_to_assets,
        population.roa,
        population.sales_growth,
        pds.pd,
        pds.pd as cumulative_pd,
        pds.pd as expected_default,
        cast(pds.is_at_risk as double) as chance_at_risk,
        chance_at_risk * population.financial_debt as debt_at_risk,
        pds.pd * population.financial_debt as debt_in_distress
    from {{ ref('core_population') }} as population
    cross join projections
    left join {{ ref('firm_pds') }} as pds
        on population.firm_id = pds.firm_id and pds.is_champion and pds.sample = 'latest'
    where population.exclusion is null
),

years as (
    select * from projected
    union all by name
    select * from starts
)

select
    years.* exclude (operating_profit, financial_costs),
    {{ indicator_definitions('years')['interest_cover'] }} as interest_cover,
    years.pd >= champion.threshold as is_at_risk,
    years.draws = (select max(projections.draws) from projections) as is_headline
from years
left join {{ ref('annual_pd_models') }} as champion on champion.is_champion
