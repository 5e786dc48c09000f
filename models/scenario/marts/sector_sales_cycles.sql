-- Sets mean sales growth against GDP growth, with each sector's regression line.
-- A row per sector and year.
with firms as (
    select
        sector,
        fiscal_year,
        log_sales_change
    from {{ ref('core_firm_years') }}
    where log_sales_change is not null
),

by_sector as (
    {{ with_total('firms') }}
),

means as (
    select
        by_sector.sector,
        history.year,
        count(*) as firms,
        avg(by_sector.log_sales_change) as mean_log_sales_change,
        history.gdp_growth
    from by_sector
    inner join {{ ref('scenario_history') }} as history on by_sector.fiscal_year = history.year
    where history.gdp_growth is not null
    group by all
),

lines as (
    select
        sector,
        regr_intercept(mean_log_sales_change, gdp_growth) as intercept,
        regr_slope(mean_log_sales_change, gdp_growth) as slope,
        regr_r2(mean_log_sales_change, gdp_growth) as r_squared,
        sqrt(
            abs(1 - r_squared) * var_pop(mean_log_sales_change)
            / var_pop(gdp_growth) / (count(*) - 2)
        ) as slope_std_error
    from means
    group by sector
    having count(*) >= 5 and var_pop(gdp_growth) > 1e-12
)

select
    means.*,
    lines.* exclude (sector),
    {{ is_synthetic() }} as is_synthetic
from means
left join lines on means.sector = lines.sector
order by means.sector, means.year
