-- Draws the number that decides whether a borrower is tested on. The firms that frozen models were
-- tested on stay the same. A row per borrower with a statement.
{{ config(materialized='firmstress_view') }}

with borrowers as (
    select
        firm_id,
        firm_key,
        min(first_year) as first_year
    from {{ ref('monthly_pd_statements') }}
    group by all
)

select
    borrowers.firm_key,
    borrowers.first_year,
    md5_number_lower(coalesce(frozen.seed, settings.seed) || '|' || borrowers.firm_id) as draw
from borrowers
cross join {{ ref('settings') }} as settings
left join {{ ref('monthly_pd_frozen') }} as frozen on true
