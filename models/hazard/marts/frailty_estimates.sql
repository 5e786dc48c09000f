-- Reports frailty, the yearly shock to all firms' odds of default: its spread and each year's
-- effect. A row per panel and year.
with opened as (
    select
        panel,
        sigma,
        sigma_lower,
        sigma_upper,
        likelihood_ratio,
        p_value,
        degrees_of_freedom,
        aic,
        {{ rows_of('years') }}
    from {{ ref('hazard_estimates') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by panel, year
