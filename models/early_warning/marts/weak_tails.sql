-- Splits firms into four segments of risk and sums their debt, like Table 1 of Chan-Lau and others
-- (2017). A row per year, sector, indicator and segment.
with screened as (
    {{ with_total(ref('warning_tail_values')) }}
),

-- Firms that tie share the safer segment.
ranked as (
    select
        *,
        100 * (rank() over (cell order by direction * value) - 1) // count(*) over cell
            as risk_percentile
    from screened
    window cell as (partition by year, sector, indicator)
),

segments as (
    select
        year,
        sector,
        indicator,
        case
            when risk_percentile >= 80 then 'extreme'
            when risk_percentile >= 65 then 'moderate'
            when risk_percentile >= 50 then 'low'
            else 'strong'
        end as segment,
        count(*) as firms,
        median(value) as median_value,
        sum(financial_debt) as debt
    from ranked
    group by all
)

select
    *,
    debt / nullif(sum(debt) over (partition by year, sector, indicator), 0) as debt_share,
    {{ is_synthetic() }} as is_synthetic
from segments
order by indicator, sector, year, segment
