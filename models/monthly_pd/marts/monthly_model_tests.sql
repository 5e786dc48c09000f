-- Reports the specification tests of the monthly PD's Model 3. A row per model and test.
with opened as (
    select
        model,
        {{ rows_of('tests') }}
    from {{ ref('monthly_pd_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by test
