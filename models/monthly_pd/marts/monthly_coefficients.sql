-- Reports the coefficients of the monthly PD models.
-- A row per measure, model, industry, leverage class and term.
with opened as (
    select
        measure,
        model,
        {{ rows_of('coefficients') }}
    from {{ ref('monthly_pd_models') }}
)

select
    * replace (coalesce(industry, 'all') as industry, coalesce(leverage, 'all') as leverage),
    {{ is_synthetic() }} as is_synthetic
from opened
order by measure, model, industry, leverage, term
