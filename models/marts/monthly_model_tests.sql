with opened as (
    select
        model,
        unnest(tests, recursive := true)
    from {{ ref('registry_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by test
