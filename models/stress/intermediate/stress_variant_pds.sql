-- Gives the mean PD of each scenario and of its variants, which move one variable or none.
-- A row per scenario, variant, horizon and sector.
with by_sector as (
    {{ with_total(ref('stress_variants')) }}
),

simulated as (
    select
        scenario,
        variant,
        horizon,
        sector,
        sum(survivors * mean_pd) / sum(survivors) as pd
    from by_sector
    group by all
),

repeated as (
    select * from simulated
    where variant = 'scenario'
),

-- Variants on fewer draws are scaled by what the scenario itself gains from the other draws.
variants as (
    select
        simulated.* exclude (pd),
        simulated.pd * coalesce(summary.mean_pd / repeated.pd, 1) as pd
    from simulated
    left join repeated using (scenario, horizon, sector)
    left join {{ ref('stress_summary') }} as summary using (scenario, horizon, sector)
    where simulated.variant != 'scenario'
    union all by name
    select
        scenario,
        'scenario' as variant,
        horizon,
        sector,
        mean_pd as pd
    from {{ ref('stress_summary') }}
)

select
    variants.* exclude (horizon),
    'balance_sheet' as pd_source,
    'all' as country,
    12 * variants.horizon as horizon_months,
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered
from variants
inner join {{ ref('stress_coverage') }} as coverage
    on variants.sector = coverage.sector and coverage.is_start and coverage.size_class = 'all'
