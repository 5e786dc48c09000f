with opened as (
    select
        measure,
        model,
        {{ rows_of('coefficients') }}
    from {{ ref('registry_models') }}
)

select
    * replace (coalesce(industry, 'all') as industry, coalesce(leverage, 'all') as leverage),
    {{ is_synthetic() }} as is_synthetic
from opened
order by measure, model, industry, leverage, term
