-- Describes each SEC report, and says why it is of no use if it is not.
-- A row per download, annual report and year (own or comparative).
with reports as (
    select
        reports.*,
        balances.total_assets as assets,
        balances.total_liabilities as liabilities,
        coalesce(cast(try_cast(reports.cik as bigint) as varchar), reports.cik) as firm_id,
        try_cast(reports.sic as integer) as sic_code,
        -- Property companies are kept, unless they are trusts. Funds have no code.
        coalesce(
            (sic_code between 6000 and 6799 and sic_code not between 6500 and 6599)
            or (coalesce(sic_code, 0) = 0 and reports.fund_investments is not null),
            false
        ) as is_financial,
        max(if(reports.is_comparative, 0, coalesce(reports.line_count, 0)))
            over (partition by reports.download, reports.adsh) as own_lines
    from {{ ref('sec_reports') }} as reports
    inner join {{ ref('sec_balances') }} as balances
        on reports.download = balances.download
            and reports.adsh = balances.adsh
            and reports.is_comparative = balances.is_comparative
),

judged as (
    select
        *,
        case
            when dense_rank() over fullest_first > 1 then 'other_download'
            when form not like '10-K%' then 'foreign_filer'
            when is_financial then 'financial_firm'
            when assets is null and has_co_registrants then 'co_registrant'
            when assets is null and has_parts then 'segments_only'
            when currency != 'USD' then 'other_currency'
            when unreadable is not null then null
            when assets is null or liabilities is null then 'no_balance_sheet'
            when assets = 0 then 'no_assets'
        end as unusable_as
    from reports
    window fullest_first as (partition by firm_id, adsh order by own_lines desc, download desc)
),

compared as (
    select
        *,
        -- Debt and profits are worked out from a whole statement, and a few lines would mislead.
        form like '%/A' and unusable_as is null
        and line_count < 0.75 * max(line_count) filter (where unusable_as is null)
            over (
                partition by firm_id, period_end, is_comparative
                order by filed_on, accepted, adsh
            ) as is_partial
    from judged
)

select
    download,
    adsh,
    is_comparative,
    firm_id,
    name,
    sic_code,
    countryba as country,
    stprba as region,
    form,
    currency,
    is_financial,
    has_layouts,
    -- A year that ends by May lies mostly in the calendar year before, which filers name it after.
    cast(year(period_end - interval 5 month) as integer) as fiscal_year,
    period_end,
    -- The data sets round a period to quarters.
    cast(case
        when quarters != 4 and abs(months_since_balance - 3 * quarters) <= 1
            then months_since_balance
        else coalesce(3 * quarters, 12)
    end as integer) as period_months,
    filed_on,
    case
        when unusable_as is not null then unusable_as
        when is_partial then 'partial_amendment'
        -- Staging orders versions by their day, and cannot tell two of one day apart.
        when row_number() over (
                partition by firm_id, period_end, is_comparative, filed_on, unusable_as, is_partial
                order by accepted desc, form desc, adsh desc
            ) > 1 then 'later_filing'
    end as set_aside_as,
    unreadable,
    format('{} [{}{}]', download, form, if(is_comparative, ', year before', '')) as source_file,
    source_row
from compared
