{{ config(materialized='view') }}

select * from {{ ref('registry_fits') }}
union all
select * from {{ ref('registry_rival_fits') }}
