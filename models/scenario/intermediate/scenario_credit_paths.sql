-- That series continued along each scenario.
select * from {{ ref('scenario_credit_series') }}
union all
select
    scenario,
    year,
    value as credit_to_gdp
from {{ ref('scenario_given_values') }}
where variable = 'credit_to_gdp' and sector = 'all'
