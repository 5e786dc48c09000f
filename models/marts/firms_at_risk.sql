with stressed as (
    select * from {{ ref('stressed_firm_years') }}
)

select
    years.scenario,
    years.horizon,
    row_number() over (
        partition by years.scenario, years.horizon
        order by years.pd desc, years.financial_debt desc, years.firm_id asc
    ) as risk_rank,
    years.firm_id,
    population.name,
    years.sector,
    years.pd,
    starts.pd as starting_pd,
    years.financial_debt,
    years.debt_to_assets,
    years.interest_cover,
    years.roa,
    years.is_synthetic
from stressed as years
inner join stressed as starts
    on years.scenario = starts.scenario and years.firm_id = starts.firm_id and starts.horizon = 0
inner join {{ ref('stress_population') }} as population on years.firm_id = population.firm_id
where years.is_at_risk
order by years.scenario, years.horizon, risk_rank
