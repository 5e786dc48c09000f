-- Adds covariates to the firms at risk of insolvency. A row per firm and year at risk.
-- Here `fiscal_year` is the year at risk, which is what frailty goes by.
{{ config(materialized='firmstress_view') }}

select
    risk_set.year as fiscal_year,
    risk_set.outcome,
    risk_set.financial_debt,
    cast(null as boolean) as is_in_default,
    economy.value as macro_covariate,
    features.* exclude (sample, is_evaluation, outcome, is_in_default, fiscal_year, macro_covariate)
from {{ ref('hazard_risk_set') }} as risk_set
inner join {{ ref('annual_pd_features') }} as features using (firm_id, fiscal_year)
cross join {{ ref('run_scope') }} as scope
left join {{ ref('core_annual_macro') }} as economy
    on risk_set.year - 1 = economy.year and scope.macro_covariate = economy.variable
-- A firm-year of the starting year with an outcome is also in another sample.
where features.sample is distinct from 'latest' or features.outcome is null
