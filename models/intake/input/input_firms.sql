-- Gathers the user's list of firms, and a publisher's for the firms that it leaves out.
-- A row per firm, as often as it is listed.
with published as (
    select * from {{ ref('supersociedades_firms') }}
    union all by name
    select * from {{ ref('cvm_firms') }}
    union all by name
    select * from {{ ref('sec_firms') }}
)

{{ records_of(ref('files_firms')) }}
union all by name
select * from published
where not exists (
        select 1 from {{ ref('files_firms') }} as own
        where own.firm_id = published.firm_id
    )
