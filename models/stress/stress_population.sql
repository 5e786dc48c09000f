with latest as (
    select firm_years.* from {{ ref('core_firm_years') }} as firm_years
    inner join {{ ref('run_scope') }} as scope on firm_years.fiscal_year = scope.stress_start_year
)

select
    -- A filing may miss balance by the tolerance, and the simulation may not.
    * replace (total_assets - total_liabilities as equity),
    case
        when is_insolvent then 'already_insolvent'
        when sales is null then 'missing_sales'
        when operating_profit is null then 'missing_operating_profit'
        when net_profit is null and pretax_profit is null then 'missing_net_profit'
        when financial_debt is null then 'missing_debt'
        when financial_debt < 0 then 'negative_debt'
        when financial_debt > total_liabilities * (1 + 1e-9) then 'debt_above_liabilities'
        when net_cash is null then 'missing_cash'
    end as exclusion
from latest
