-- depends_on: {{ ref('staging_gate') }}

with statements as (
    select * exclude (is_synthetic) from {{ ref('stg_statements') }}
),

settings as (
    select * from {{ ref('settings') }}
),

with_other_operating_items as (
    select
        *,
        -- When these are not reported, they are already inside operating costs or profit.
        coalesce(other_operating_income, 0) + coalesce(other_operating_gains, 0) as other_items
    from statements
),

-- An account that the others determine is filled in. One that they do not stays missing.
completed as (
    select
        * exclude (other_items) replace (
            coalesce(equity, total_assets - total_liabilities) as equity,
            coalesce(operating_costs, sales + other_items - operating_profit) as operating_costs,
            coalesce(operating_profit, sales + other_items - operating_costs) as operating_profit,
            coalesce(pretax_profit, net_profit + taxes) as pretax_profit,
            coalesce(taxes, pretax_profit - net_profit) as taxes,
            coalesce(net_profit, pretax_profit - taxes) as net_profit
        )
    from with_other_operating_items
),

measured as (
    select
        completed.*,
        settings.net_cash_measures,
        coalesce(
            completed.short_term_debt + completed.long_term_debt,
            case
                when settings.allow_partial_debt
                    then coalesce(completed.short_term_debt, completed.long_term_debt)
            end
        ) as financial_debt,
        (completed.short_term_debt is null) != (completed.long_term_debt is null)
        and settings.allow_partial_debt as is_debt_partial
    from completed
    cross join settings
),

with_cash_options as (
    select
        *,
        map {
            -- Equation 5 of Cuesta-Mora and Gómez (2025).
            'full': cash + short_term_investments + receivables
            - employee_provisions - payables - other_current_liabilities,
            -- Unreported short-term debt is in current liabilities and not in financial debt.
            'quick_assets': current_assets - inventory
            - (current_liabilities - coalesce(short_term_debt, 0)),
            'trade': cash + receivables - payables,
            'cash': cash,
            'zero': 0
        } as cash_options
    from measured
),

with_cash_measure as (
    select
        *,
        list_filter(net_cash_measures, lambda measure: cash_options[measure] is not null)[1]
            as net_cash_measure
    from with_cash_options
)

select
    * exclude (net_cash_measures, cash_options),
    cash_options[net_cash_measure] as net_cash
from with_cash_measure
