-- Shows how distressed and other firms lie around each warning threshold.
-- A row per year, sector, indicator and bin.
with samples as not materialized (
    {{ with_total(ref('threshold_samples')) }}
),

sided as not materialized (
    select
        samples.*,
        thresholds.threshold,
        if(samples.direction * (samples.value - thresholds.threshold) > 0, 1, -1) as side
    from samples
    inner join {{ ref('sector_thresholds') }} as thresholds
        on samples.year = thresholds.year
            and samples.sector = thresholds.sector
            and samples.indicator = thresholds.indicator
),

cells as (
    select
        year,
        sector,
        indicator,
        side,
        quantile_disc(side * direction * value, [0.2, 0.4, 0.6, 0.8]) as limits
    from sided
    group by all
),

-- Five bins of equal count on each side, numbered outwards. Firms that tie share a bin.
binned as (
    select
        sided.*,
        side * sided.direction * sided.value as outwards,
        side * case
            {% for bin in [1, 2, 3, 4] %}
                when outwards <= cells.limits[{{ bin }}] then {{ bin }}
            {% endfor %}
            else 5
        end as bin
    from sided
    inner join cells using (year, sector, indicator, side)
),

counted as (
    select
        year,
        sector,
        indicator,
        threshold,
        cast(bin as integer) as bin,
        min(value) as lowest_value,
        max(value) as highest_value,
        count(*) filter (where is_distressed) as distressed,
        count(*) filter (where not is_distressed) as not_distressed
    from binned
    group by all
)

select
    *,
    distressed / nullif(sum(distressed) over cell, 0) as share_of_distressed,
    not_distressed / nullif(sum(not_distressed) over cell, 0) as share_of_not_distressed,
    {{ is_synthetic() }} as is_synthetic
from counted
window cell as (partition by year, sector, indicator)
order by indicator, sector, year, bin
