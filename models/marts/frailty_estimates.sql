with opened as (
    select
        panel,
        sigma,
        sigma_lower,
        sigma_upper,
        likelihood_ratio,
        p_value,
        unnest(years, recursive := true)
    from {{ ref('hazard_estimates') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by panel, year
