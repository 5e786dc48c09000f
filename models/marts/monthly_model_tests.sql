with opened as (
    select
        model,
        {{ rows_of('tests') }}
    from {{ ref('registry_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by test
