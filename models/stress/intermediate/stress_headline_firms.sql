-- Selects the firms' results in the one projection that is quoted: the draws, or else the path.
-- A row per scenario, firm and horizon.
{{ config(materialized='firmstress_view') }}

select
    risk.* exclude (lean, is_headline),
    population.name,
    population.sector,
    population.country,
    population.fiscal_year + risk.horizon as fiscal_year
from {{ ref('stress_firm_risk') }} as risk
inner join {{ ref('core_population') }} as population using (firm_id)
where risk.is_headline and risk.lean = 0
