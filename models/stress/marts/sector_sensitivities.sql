-- Reports how firms respond to the economy, and costs to sales, with 90% intervals.
-- A row per sensitivity and sector.
with slopes as (
    select
        is_reference,
        {{ rows_of('slopes') }}  -- noqa: AL03
    from {{ ref('stress_donors') }}
)

select
    if(equation = 'sales', 'sales_to_gdp', 'costs_to_sales') as sensitivity,
    sector,
    estimate,
    estimate - 1.644854 * std_error as lower_90,
    estimate + 1.644854 * std_error as upper_90,
    estimate - 1.644854 * std_error_by_year as lower_90_by_year,
    estimate + 1.644854 * std_error_by_year as upper_90_by_year,
    is_supplied,
    is_reference,
    is_synthetic
from {{ ref('regression_coefficients') }}
where term in ('gdp_growth', 'log_sales_change')
union all by name
select
    format('draws_{}_to_{}', slopes.channel, slopes.variable) as sensitivity,
    slopes.sector,
    slopes.estimate,
    slopes.estimate - slopes.margin_of_error as lower_90_by_year,
    slopes.estimate + slopes.margin_of_error as upper_90_by_year,
    slopes.margin_of_error is null as is_supplied,
    slopes.is_reference and slopes.variable = 'gdp_growth' as is_reference,
    {{ is_synthetic() }} as is_synthetic
from slopes
order by sensitivity, sector
