with projected as (
    select
        scenario,
        projection,
        draws,
        {{ rows_of('firms') }}
    from {{ ref('stress_draws') }}
),

projections as (
    select
        scenario,
        projection,
        draws
    from {{ ref('stress_draws') }}
),

starts as (
    select
        projections.*,
        population.firm_id,
        0 as horizon,
        {{ observed_fragility('population') }},
        pds.pd,
        pds.pd as cumulative_pd,
        pds.pd as expected_default,
        cast(pds.is_at_risk as double) as chance_at_risk,
        chance_at_risk * population.financial_debt as debt_at_risk,
        pds.pd * population.financial_debt as debt_in_distress
    from {{ ref('stress_population') }} as population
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
    *,
    draws = max(draws) over (partition by scenario) as is_headline
from years
