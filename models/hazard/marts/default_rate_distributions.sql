-- Gives the distribution of next year's default rate, for all current firms and for smaller
-- portfolios of them. A row per size of portfolio, treatment of frailty and number of defaults.
select
    outlook.* exclude (fewest, most),
    outlook.firms = max(outlook.firms) over () as is_total,
    scope.stress_start_year + 1 as year,
    scope.default_definition as definition,
    outlook.defaults / outlook.firms as default_rate,
    outlook.fewest / outlook.firms as rate_lower_90,
    outlook.most / outlook.firms as rate_upper_90,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('hazard_outlook') }} as outlook
cross join {{ ref('run_scope') }} as scope
order by outlook.firms, outlook.frailty, outlook.defaults
