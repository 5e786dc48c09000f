-- Lists the states in which a borrower that still performs may end a year of a scenario, with its
-- PD in each. A row per scenario, horizon from 1, firm, band of the draws, and whether in arrears.
{{ config(materialized='firmstress_view') }}

with ends as (
    select
        unnest([false, false, true, true]) as was_in_default,
        unnest([false, true, false, true]) as is_in_arrears,
        unnest([current_after_sound, late_after_sound, current_after_default, late_after_default])
            as chance
    from {{ ref('capital_basis') }}
)

select
    bands.scenario,
    bands.horizon,
    bands.firm_id,
    ends.is_in_arrears,
    bands.weight * ends.chance as weight,
    {{ loss_pd(log_odds('bands.pd'), 'ends.is_in_arrears') }} as pd
from {{ ref('stress_pd_bands') }} as bands
cross join {{ ref('capital_basis') }} as basis
inner join ends on bands.was_in_default = ends.was_in_default and ends.chance > 0
