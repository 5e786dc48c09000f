-- Adds sector, financial debt and net cash to the kept filings. A row per firm and fiscal year.
with kept as (
    select
        annual.* exclude (version_id, name, sector, industry_code),
        sectors.* exclude (version_id, given_sector)
    from {{ ref('stg_annual_filings') }} as annual
    inner join {{ ref('stg_filings') }} as filings on annual.version_id = filings.row_id
    inner join {{ ref('stg_sectors') }} as sectors on annual.version_id = sectors.version_id
    where filings.status = 'kept'
),

settings as (
    select * from {{ ref('settings') }}
),

measured as (
    select
        kept.*,
        settings.net_cash_measures,
        coalesce(
            kept.short_term_debt + kept.long_term_debt,
            case
                when settings.allow_partial_debt
                    then coalesce(kept.short_term_debt, kept.long_term_debt)
            end
        ) as financial_debt,
        (kept.short_term_debt is null) != (kept.long_term_debt is null)
        and settings.allow_partial_debt as is_debt_partial
    from kept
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
