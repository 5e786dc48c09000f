-- Lists the sectors, with the number of firms ever in each. A row per sector, and one for `all`.
with firms as (
    select
        sector,
        firm_id
    from {{ ref('core_firm_years') }}
    union distinct
    select
        sector,
        firm_id
    from {{ ref('core_book') }}
    where sector = 'unknown'
)

select
    sector,
    sector = 'all' as is_total,
    count(distinct firm_id) as firms,
    {{ is_synthetic() }} as is_synthetic
from ({{ with_total('firms') }}) as by_sector
group by sector
order by sector
