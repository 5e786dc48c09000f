-- Gives the share of borrowers in default, and of those that default within twelve months.
-- A row per month, industry and leverage class.
with cells as (
    select
        period,
        industry,
        if(spread_is_leveraged, 'high', 'low') as leverage,
        count(*) as firms,
        sum(cast(is_in_default as integer)) filter (where has_a_year_behind) as marked,
        count(outcome) as followed,
        sum(cast(outcome as integer)) as defaults
    from {{ ref('monthly_pd_panel') }}
    group by all
),

by_industry as (
    {{ with_total('cells', 'industry') }}
),

by_leverage as (
    {{ with_total('by_industry', 'leverage') }}
)

select
    {{ month_end('period') }} as month,
    industry,
    leverage,
    cast(sum(firms) as bigint) as firms,
    sum(marked) / sum(firms) as share_in_default,
    sum(defaults) / nullif(sum(followed), 0) as default_rate,
    {{ is_synthetic() }} as is_synthetic
from by_leverage
group by period, industry, leverage
order by period, industry, leverage
