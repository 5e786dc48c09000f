select
    if(equation = 'sales', 'sales_to_gdp', 'costs_to_sales') as sensitivity,
    sector,
    estimate,
    estimate - 1.644854 * std_error as lower_90,
    estimate + 1.644854 * std_error as upper_90,
    estimate - 1.644854 * std_error_by_year as lower_90_by_year,
    estimate + 1.644854 * std_error_by_year as upper_90_by_year,
    is_supplied,
    is_synthetic
from {{ ref('regression_coefficients') }}
where term in ('gdp_growth', 'log_sales_change')
order by sensitivity, sector
