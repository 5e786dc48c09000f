select * from {{ ref('files_firms') }}
union all by name
select * from {{ ref('supersociedades_firms') }} as published
where not exists (
        select 1 from {{ ref('files_firms') }} as own
        where own.firm_id = published.firm_id
    )
