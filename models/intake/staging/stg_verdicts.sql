-- Judges each filing `kept`, `superseded` or `quarantined`, with the reason.
-- A row per row of statements known on `as_of`.
with filing_rows as (
    select * from {{ ref('stg_filing_rows') }}
),

versions as not materialized (
    select * from {{ ref('stg_versions') }}
),

annual as (
    select * from {{ ref('stg_annual_filings') }}
),

suspicions as (
    select
        version_id,
        list(suspicion order by suspicion) as suspicions,
        first(suspicion order by is_rejected desc, suspicion desc) as suspicion,
        first(detail order by is_rejected desc, suspicion desc) as detail,
        bool_or(is_rejected) as is_rejected
    from {{ ref('stg_suspicions') }}
    group by version_id
),

judged as (
    select
        filing_rows.*,
        suspicions.suspicions,
        coalesce(
            filing_rows.fault,
            versions.fault,
            if(suspicions.is_rejected, suspicions.suspicion, null)
        ) as rejected_for,
        coalesce(
            filing_rows.unreadable,
            'the rows disagree on ' || versions.disputed_account,
            if(versions.fault = 'unbalanced', format(
                'assets less liabilities and equity is {:g}',
                versions.total_assets - versions.total_liabilities - versions.equity
            ), null),
            suspicions.detail
        ) as detail,
        -- A faulty row that a sound one has replaced is nothing to send back.
        case
            when filing_rows.set_aside_as is not null then filing_rows.set_aside_as
            when filing_rows.version_id = annual.version_id
                then if(filing_rows.row_id != annual.version_id, 'same_filing', null)
            when filing_rows.is_comparative and not annual.is_comparative then 'own_filing'
            when versions.series_id = chosen.series_id
                and versions.sequence_number < chosen.sequence_number then 'later_filing'
            when annual.filed_on > coalesce(filing_rows.filed_on, '0001-01-01')
                and coalesce(filing_rows.period_end = annual.period_end, true) then 'later_filing'
            when coalesce(filing_rows.fault, versions.fault) is null then 'later_period'
        end as superseded_by
    from filing_rows
    left join versions on filing_rows.version_id = versions.version_id
    left join suspicions on filing_rows.row_id = suspicions.version_id
    left join annual
        on filing_rows.firm_id = annual.firm_id and filing_rows.fiscal_year = annual.fiscal_year
    left join versions as chosen on annual.version_id = chosen.version_id
)

select
    row_id,
    cast(if(
        fiscal_year between 1900 and 2200 and fault is distinct from 'impossible_year',
        fiscal_year, null
    ) as integer) as vintage,
    firm_id,
    fiscal_year,
    period_end,
    filed_on,
    is_comparative,
    is_consolidated,
    case
        when superseded_by is not null then 'superseded'
        when rejected_for is not null then 'quarantined'
        else 'kept'
    end as status,
    coalesce(superseded_by, rejected_for) as reason,
    if(superseded_by is null, detail, null) as detail,
    if(superseded_by is null, list_append(suspicions, rejected_for), []) as faults,
    source_file,
    source_row
from judged
