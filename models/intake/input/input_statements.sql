-- Gathers financial statements from every connector. A row per filing as received.
{{ records_of(ref('files_statements')) }}
union all by name
select * from {{ ref('us_listed_statements') }}
union all by name
select * from {{ ref('supersociedades_statements') }}
union all by name
select * from {{ ref('cvm_statements') }}
union all by name
select * from {{ ref('sec_statements') }}
