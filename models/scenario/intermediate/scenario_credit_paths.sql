-- Stacks the history of credit to GDP, which has no scenario, and each scenario's path of it.
-- A row per scenario and year.
select * from {{ ref('scenario_credit_series') }}
union all
select
    scenario,
    year,
    value as credit_to_gdp
from {{ ref('scenario_given_values') }}
where variable = 'credit_to_gdp' and sector = 'all'
