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
),

borrowers as (
    select
        firm_id,
        year
    from {{ ref('core_default_labels') }}
    where definition = 'past_due_90' and is_default is not null
)

select
    firm_years.firm_id,
    firm_years.fiscal_year,
    case
        -- Of the firms without loans, only those that fail would have a known outcome.
        when scope.default_definition != 'non_performing' or exists (
                select 1 from borrowers
                where borrowers.firm_id = firm_years.firm_id
                    and borrowers.year - firm_years.fiscal_year in (0, 1)
            ) then next_year.is_default
    end as outcome,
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
