-- Selects the history of credit to GDP, for the credit boom.
-- A row per year up to the starting year.
select
    cast(null as varchar) as scenario,
    history.year,
    history.value as credit_to_gdp
from {{ ref('core_annual_macro') }} as history
inner join {{ ref('run_scope') }} as scope on history.year <= scope.stress_start_year
where history.variable = 'credit_to_gdp'
