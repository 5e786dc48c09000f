-- Traces how the additive hazard model's log-odds move with one or two covariates, with 95% bands.
-- A row per panel, smooth term and point.
with opened as (
    select
        panel,
        degrees_of_freedom,
        aic,
        {{ rows_of('effects') }}
    from {{ ref('hazard_estimates') }}
)

select
    *,
    effect - 1.959964 * std_error as lower_95,
    effect + 1.959964 * std_error as upper_95,
    {{ is_synthetic() }} as is_synthetic
from opened
order by panel, feature, second_feature, value, second_value
