-- Gives cumulative insolvency, other exit and survival, on the `market` basis where a firm has it.
-- A row per current firm and month ahead.
with firms as (
    select
        scores.firm_id,
        scores.basis,
        scores.has_imputed_factors,
        scores.curve,
        fits.observed_months,
        {{ is_synthetic() }} as is_synthetic
    from {{ ref('term_structure_scores') }} as scores
    inner join {{ ref('term_structure_fits') }} as fits using (basis)
    where len(scores.curve) > 0
    qualify scores.basis = 'market' or count(*) over (partition by scores.firm_id) = 1
),

curves as (
    select
        * exclude (curve),
        {{ rows_of('curve') }}
    from firms
)

select
    * exclude (observed_months),
    horizon_months > observed_months as is_extrapolated
from curves
order by firm_id, horizon_months
