select * from {{ ref('stress_credit_series') }}
union all
select
    scenario,
    year,
    value as credit_to_gdp
from {{ ref('stress_scenario_values') }}
where variable = 'credit_to_gdp' and sector = 'all'
