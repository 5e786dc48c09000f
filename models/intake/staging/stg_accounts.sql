-- Adds sector, financial debt and net cash to the kept filings. A row per firm and fiscal year.
{#- `full` is equation 5 of Cuesta-Mora and Gómez (2025). In `quick_assets`, unreported short-term
    debt is in current liabilities and not in financial debt. #}
{% set net_cash -%}
    case measure
        when 'full' then cash + short_term_investments + receivables
            - employee_provisions - payables - other_current_liabilities
        when 'quick_assets' then current_assets - inventory
            - (current_liabilities - coalesce(short_term_debt, 0))
        when 'trade' then cash + receivables - payables
        when 'cash' then cash
        when 'zero' then 0
    end
{%- endset %}

with kept as (
    select
        annual.* exclude (version_id, name, sector, industry_code),
        sectors.* exclude (version_id, given_sector)
    from {{ ref('stg_annual_filings') }} as annual
    inner join {{ ref('stg_verdicts') }} as filings on annual.version_id = filings.row_id
    inner join {{ ref('stg_sectors') }} as sectors on annual.version_id = sectors.version_id
    where filings.status = 'kept'
),

settings as (
    select * from {{ ref('settings') }}
),

measured as (
    select
        kept.*,
        list_filter(settings.net_cash_measures, lambda measure: {{ net_cash }} is not null)[1]
            as measure,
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
)

select
    * exclude (measure),
    measure as net_cash_measure,
    {{ net_cash }} as net_cash
from measured
