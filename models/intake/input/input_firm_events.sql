-- Gathers insolvencies, recoveries and other exits from every connector. A row per event.
{{ records_of(ref('files_firm_events')) }}
union all by name
select * from {{ ref('us_listed_firm_events') }}
union all by name
select * from {{ ref('supersociedades_firm_events') }}
