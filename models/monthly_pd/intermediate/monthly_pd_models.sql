-- Every monthly model.
{{ config(materialized='view') }}

select * from {{ ref('monthly_pd_fits') }}
union all
select * from {{ ref('monthly_pd_rival_fits') }}
