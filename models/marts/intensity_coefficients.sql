with opened as (
    select
        basis,
        {{ rows_of('coefficients') }}
    from {{ ref('intensity_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by basis, event, term, horizon_months
