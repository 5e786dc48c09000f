-- Splits firms into four segments of risk and sums their debt, like Table 1 of Chan-Lau and others
-- (2017). A row per year, sector, indicator and segment.
{{ config(meta={
    'year': 'year',
    'dates': {
        'warning_firm_years': 'fiscal_year',
    },
}) }}

with tail_values as materialized (
    select * from {{ ref('warning_tail_values') }}
),

screened as not materialized (
    {{ with_total('tail_values') }}
),

cells as (
    select
        year,
        sector,
        indicator,
        quantile_disc(direction * value, [0.5, 0.65, 0.8]) as limits
    from screened
    group by all
),

segments as (
    select
        year,
        sector,
        indicator,
        -- Firms that tie share the safer segment.
        case
            when direction * value > limits[3] then 'extreme'
            when direction * value > limits[2] then 'moderate'
            when direction * value > limits[1] then 'low'
            else 'strong'
        end as segment,
        count(*) as firms,
        median(value) as median_value,
        sum(financial_debt) as debt
    from screened
    inner join cells using (year, sector, indicator)
    group by all
)

select
    *,
    debt / nullif(sum(debt) over (partition by year, sector, indicator), 0) as debt_share,
    {{ is_synthetic() }} as is_synthetic
from segments
order by year, indicator, sector, segment
