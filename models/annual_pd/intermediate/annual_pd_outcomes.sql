-- Says whether a firm is in default, and whether it is next year, which the PD models predict.
-- A row per firm and fiscal year that it does not end in insolvency.
with scope as (
    select * from {{ ref('run_scope') }}
),

-- A firm already in proceedings is not at risk of entering default.
firm_years as (
    select * from {{ ref('core_firm_years') }}
    where not is_insolvent
),

labels as (
    select all_labels.* from {{ ref('core_default_labels') }} as all_labels
    inner join scope on all_labels.definition = scope.default_definition
)

select
    firm_years.firm_id,
    firm_years.fiscal_year,
    next_year.is_default as outcome,
    -- Arrears come and go, so they predict themselves. Insolvency removes the firm instead.
    if(scope.default_definition != 'insolvency', this_year.is_default, null) as is_in_default
from firm_years
cross join scope
left join labels as this_year
    on firm_years.firm_id = this_year.firm_id and firm_years.fiscal_year = this_year.year
left join labels as next_year
    on firm_years.firm_id = next_year.firm_id
        and firm_years.fiscal_year + 1 = next_year.year
        -- A comparative exists only because the firm lived to file again, which biases its outcome.
        and not firm_years.is_comparative
