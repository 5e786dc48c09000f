-- Gathers the lines of the CVM's forms into filings, still with the CVM's signs.
-- A row per download, firm, reference date, version, basis and year (own or comparative).
{%- set filing = 'download, firm_id, reference_date, version, is_consolidated, is_comparative' %}

-- The published files repeat some lines, which must count once.
with lines as (
    select
        *,
        min(amount) over same_line != max(amount) over same_line as is_disputed
    from {{ ref('cvm_accounts') }}
    window same_line as (partition by {{ filing }}, form, code, period_start, period_end)
    qualify row_number() over (same_line order by unreadable, source_file, source_row) = 1
),

-- A filing may show a line for several periods, or its cash flow by both methods.
latest_lines as (
    select * from lines
    qualify row_number() over (
            partition by {{ filing }}, code, account
            order by period_end desc, period_start asc, abs(amount) desc, form asc
        ) = 1
),

totals as (
    select
        {{ filing }},
        account,
        -- Decimals add up the same in any order.
        cast(sum(try_cast(amount as decimal(38, 8))) as double) as amount
    from latest_lines
    group by all
),

amounts as (
    select
        {{ filing }},
        map(list(account), list(amount)) as amounts
    from totals
    group by all
),

described as (
    select
        {{ filing }},
        first(name order by code) as name,
        first(period_end order by code) as period_end,
        min(period_start) filter (where form = 'DRE') as period_start,
        bool_or(form = 'BPA') and bool_or(form = 'BPP') as has_balance_sheet,
        coalesce(bool_or(form = 'DRE' and amount != 0), false) as has_income,
        coalesce(bool_or(is_financial_chart), false) as is_financial_chart,
        coalesce(
            min(unreadable),
            min('account ' || code || ' is given twice, with different amounts')
            filter (where is_disputed)
        ) as unreadable,
        first(source_file order by code) as source_file,
        first(source_row order by code) as source_row
    from latest_lines
    group by all
),

receipts as (
    select
        {{ cvm_firm_id('cd_cvm') }} as firm_id,
        try_cast(dt_refer as date) as reference_date,
        try_cast(versao as integer) as version,
        min(try_cast(dt_receb as date)) as filed_on
    from {{ ref('cvm_receipts') }}
    group by all
)

select
    described.*,
    receipts.filed_on,
    amounts.amounts
from described
inner join amounts
    on (described.{{ filing | replace(', ', ', described.') }})
        is not distinct from (amounts.{{ filing | replace(', ', ', amounts.') }})
left join receipts
    on described.firm_id = receipts.firm_id
        and described.reference_date = receipts.reference_date
        and described.version = receipts.version
