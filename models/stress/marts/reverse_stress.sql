-- Reports the smallest multiple of each scenario that passes a limit.
-- A row per limited measure and scenario.
select
    limits.* exclude (gdp_growth, policy_rate_change),
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_limits') }} as limits
inner join {{ ref('stress_coverage') }} as coverage
    on coverage.is_start and coverage.sector = 'all' and coverage.size_class = 'all'
where limits.scenario is not null
order by limits.measure, limits.scenario
