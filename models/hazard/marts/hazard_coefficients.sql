-- Reports the coefficients of the multiperiod logit. A row per panel, covariate and term.
with opened as (
    select
        panel,
        degrees_of_freedom,
        aic,
        {{ rows_of('coefficients') }}
    from {{ ref('hazard_estimates') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by panel, feature, term
