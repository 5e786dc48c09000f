with statements as (
    select * from {{ ref('input_statements') }}
),

settings as (
    select * from {{ ref('settings') }}
),

dated as (
    select * replace (cast(coalesce(fiscal_year, year(period_end)) as integer) as fiscal_year)
    from statements
),

screened as (
    select
        dated.*,
        case
            when dated.firm_id is null then 'missing_firm_id'
            when dated.fiscal_year is null then 'missing_year'
            when dated.fiscal_year not between 1900 and 2200 then 'impossible_year'
            when dated.total_assets is null then 'missing_total_assets'
            when dated.total_assets <= 0 then 'total_assets_not_positive'
            when dated.total_liabilities is null then 'missing_total_liabilities'
            when dated.total_liabilities < 0 then 'negative_total_liabilities'
            when abs(dated.total_assets - dated.total_liabilities - dated.equity)
                > (settings.balance_tolerance + 1e-12) * dated.total_assets then 'unbalanced'
        end as fault
    from dated
    cross join settings
),

ranked as (
    select
        *,
        rank() over (
            partition by firm_id, fiscal_year, fault
            order by
                period_end desc nulls last,
                filed_on desc nulls last
        ) as recency,
        hash(*columns(* exclude (source_file, source_row))) as content
    from screened
),

compared as (
    select
        *,
        min(content) over ties != max(content) over ties as has_rival,
        row_number() over (ties order by source_file, source_row) as copy_number
    from ranked
    window ties as (partition by firm_id, fiscal_year, fault, recency)
),

judged as (
    select
        *,
        -- With nothing to say which of two versions is the later, neither can be trusted.
        coalesce(fault, case when recency = 1 and has_rival then 'conflicting_duplicate' end)
            as reason
    from compared
)

select
    * exclude (fault, recency, content, has_rival, copy_number),
    case
        when reason is not null then 'quarantined'
        when recency = 1 and copy_number = 1 then 'kept'
        else 'superseded'
    end as status
from judged
