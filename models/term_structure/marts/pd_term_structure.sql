-- Gives cumulative insolvency, other exit and survival, on the `market` basis where a firm has it.
-- A row per current firm and month ahead.
with curves as (
    select
        basis,
        observed_months,
        {{ rows_of('curves') }}
    from {{ ref('term_structure_fits') }}
)

select
    * exclude (observed_months),
    horizon_months > observed_months as is_extrapolated,
    {{ is_synthetic() }} as is_synthetic
from curves
qualify basis = 'market' or count(*) over (partition by firm_id, horizon_months) = 1
order by firm_id, horizon_months
