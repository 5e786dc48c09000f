-- Adds the ratios, and whether the firm is insolvent, to its accounts.
-- A row per firm and fiscal year. A lag is the previous fiscal year, not the previous row.
-- depends_on: {{ ref('staging_gate') }}

-- A revaluation of debt is no interest: it is not paid in the year, and does not recur.
with accounts as (
    select
        * replace (
            financial_costs - if(exchange_losses <= financial_costs, exchange_losses, 0)
                as financial_costs,
            financial_income - if(exchange_gains <= financial_income, exchange_gains, 0)
                as financial_income
        )
    from {{ ref('stg_accounts') }}
),

spells as (
    select * from {{ ref('core_insolvency_spells') }}
)

select
    this_year.*,
    exists(
        select 1 from spells
        where spells.firm_id = this_year.firm_id
            and spells.first_year <= this_year.fiscal_year
            and (spells.recovery_year is null or spells.recovery_year > this_year.fiscal_year)
    ) as is_insolvent,
    last_year.total_assets as lagged_assets,
    {{ liquid_assets('this_year') }} as liquid_assets,
    {{ as_columns(indicator_definitions('this_year', 'last_year')) }},
    {{ as_columns(further_definitions('this_year', 'last_year')) }},
    {{ as_columns(regression_definitions('this_year', 'last_year')) }}
from accounts as this_year
left join accounts as last_year
    on this_year.firm_id = last_year.firm_id
        and this_year.fiscal_year = last_year.fiscal_year + 1
