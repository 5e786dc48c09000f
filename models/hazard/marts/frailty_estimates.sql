-- A row per panel and year.
with opened as (
    select
        panel,
        sigma,
        sigma_lower,
        sigma_upper,
        likelihood_ratio,
        p_value,
        {{ rows_of('years') }}
    from {{ ref('hazard_estimates') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by panel, year
