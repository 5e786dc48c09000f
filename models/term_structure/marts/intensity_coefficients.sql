-- Reports the coefficients of the forward intensities of default and of other exit.
-- A row per basis, event, term and horizon.
with opened as (
    select
        basis,
        {{ rows_of('coefficients') }}
    from {{ ref('term_structure_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by basis, event, term, horizon_months
