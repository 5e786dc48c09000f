-- Sets mean sales growth against GDP growth, with each sector's regression line, and mean
-- leverage against the credit boom indicator. A row per sector and year.
with growing as (
    select
        firm_years.sector,
        firm_years.fiscal_year,
        firm_years.log_sales_change,
        firm_years.debt_to_assets
    from {{ ref('core_firm_years') }} as firm_years
    inner join {{ ref('run_scope') }} as scope on firm_years.fiscal_year <= scope.stress_start_year
    where firm_years.log_sales_change is not null
),

-- A few firms with hardly any assets would otherwise decide the mean.
limits as (
    select
        ranked.debts[ranked.beyond + 1] as lowest,
        ranked.debts[-ranked.beyond - 1] as highest
    from (
        select
            list_sort(list(growing.debt_to_assets)) as debts,
            cast(floor(count(*) * max(settings.winsor_share)) as bigint) as beyond
        from growing
        cross join {{ ref('settings') }} as settings
        where growing.debt_to_assets is not null
    ) as ranked
),

firms as (
    select
        growing.* exclude (debt_to_assets),
        {{ clip('growing.debt_to_assets', 'limits.lowest', 'limits.highest') }} as debt_to_assets
    from growing
    cross join limits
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
        history.gdp_growth,
        avg(by_sector.debt_to_assets) as mean_winsorised_debt_to_assets,
        history.credit_boom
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
