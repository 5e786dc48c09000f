-- Gives the percentiles of five ratios and the PD, in history and under stress.
-- A row per scenario, projection, year, sector, size class and indicator.
with observed as (
    select * from {{ ref('stress_observed_percentiles') }}
),

projections as (
    select
        projections.scenario,
        projections.projection,
        projections.draws = max(projections.draws) over (partition by projections.scenario)
            as is_headline,
        scope.stress_start_year as fiscal_year,
        projections.percentiles
    from {{ ref('stress_draws') }} as projections
    cross join {{ ref('run_scope') }} as scope
    where projections.firm_id is null
),

joined as (
    select
        'observed' as scenario,
        'observed' as projection,
        true as is_headline,
        *
    from observed
    union all by name
    select
        projections.* exclude (fiscal_year, percentiles),
        0 as horizon,
        observed.*
    from projections
    inner join observed using (fiscal_year)
    union all by name
    select
        * exclude (percentiles),
        {{ rows_of('percentiles') }}
    from projections
)

select
    joined.* exclude (fiscal_year),
    joined.fiscal_year + coalesce(joined.horizon, 0) as year,
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from joined
inner join {{ ref('stress_coverage') }} as coverage using (fiscal_year, sector, size_class)
order by
    joined.scenario, joined.projection, year, joined.sector, joined.size_class, joined.indicator
