-- Shows which combinations of GDP growth and policy rate, kept up for two years, pass a limit.
-- A row per limited measure, GDP growth and rate change.
select
    limits.* exclude (scenario, multiple),
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_limits') }} as limits
inner join {{ ref('stress_coverage') }} as coverage
    on coverage.is_start and coverage.sector = 'all' and coverage.size_class = 'all'
where limits.scenario is null
order by limits.measure, limits.gdp_growth, limits.policy_rate_change
