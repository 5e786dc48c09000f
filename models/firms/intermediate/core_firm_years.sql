-- Adds the ratios, and whether the firm is insolvent, to its accounts.
-- A row per firm and fiscal year. A lag is the previous fiscal year, not the previous row.
-- depends_on: {{ ref('staging_gate') }}

-- A revaluation of debt is no interest: it is not paid in the year, and does not recur.
with accounts as not materialized (
    select
        * replace (
            financial_costs - if(exchange_losses <= financial_costs, exchange_losses, 0)
                as financial_costs,
            financial_income - if(exchange_gains <= financial_income, exchange_gains, 0)
                as financial_income
        )
    from {{ ref('stg_accounts') }}
),

insolvent as (
    select distinct
        accounts.firm_id,
        accounts.fiscal_year
    from accounts
    inner join {{ ref('core_insolvency_spells') }} as spells on accounts.firm_id = spells.firm_id
    where spells.first_year <= accounts.fiscal_year
        and (spells.recovery_year is null or spells.recovery_year > accounts.fiscal_year)
)

select
    this_year.*,
    insolvent.firm_id is not null as is_insolvent,
    last_year.total_assets as lagged_assets,
    {{ liquid_assets('this_year') }} as liquid_assets,
    {{ as_columns(indicator_definitions('this_year', 'last_year')) }},
    {{ as_columns(further_definitions('this_year', 'last_year')) }},
    {{ as_columns(regression_definitions('this_year', 'last_year')) }}
from accounts as this_year
left join accounts as last_year
    on this_year.firm_id = last_year.firm_id
        and this_year.fiscal_year = last_year.fiscal_year + 1
left join insolvent
    on this_year.firm_id = insolvent.firm_id and this_year.fiscal_year = insolvent.fiscal_year
