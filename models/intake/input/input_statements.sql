-- A row per filing.
select * from {{ ref('files_statements') }}
union all by name
select * from {{ ref('us_listed_statements') }}
union all by name
select * from {{ ref('supersociedades_statements') }}
union all by name
select * from {{ ref('cvm_statements') }}
