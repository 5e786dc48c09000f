-- Gives the stress test's figures to quote, each beside the baseline and with its interval.
-- A row per scenario, horizon and sector.
-- The `stress_test` selector of older projects reaches this mart only through the summary:
-- depends_on: {{ ref('stressed_firm_years') }}
{% set quoted = [
    'mean_pd', 'firms_at_risk', 'debt_at_risk', 'share_of_debt_with_thin_cover',
] -%}
{%- set medians = ['sales_growth', 'interest_cover', 'roa', 'debt_to_assets'] -%}

with firms as (
    select
        risk.* exclude (debt_at_risk),
        risk.debt_at_risk as drawn_debt_at_risk,
        population.sector,
        population.fiscal_year + risk.horizon as fiscal_year
    from {{ ref('stress_firm_risk') }} as risk
    inner join {{ ref('core_population') }} as population using (firm_id)
    where risk.is_headline
),

-- Without a PD model every is_at_risk is NULL, and so is each sum that uses it.
totals as (
    select
        scenario,
        projection,
        lean,
        horizon,
        fiscal_year,
        sector,
        count(*) as firms,
        sum(survival) as expected_survivors,
        sum(survival * pd) / sum(survival) as mean_pd,
        {{ ratio('sum(pd * financial_debt)', 'sum(financial_debt)') }} as debt_weighted_pd,
        cast(sum(cast(is_at_risk as integer)) as bigint) as firms_at_risk,
        sum(financial_debt * cast(is_at_risk as integer)) as debt_at_risk,
        sum(financial_debt) as total_debt,
        {{ share_of_debt_with('thin_cover') }} as share_of_debt_with_thin_cover,
        sum(expected_default) as expected_defaults,
        sum(chance_at_risk) as expected_firms_at_risk,
        sum(drawn_debt_at_risk) as expected_debt_at_risk,
        {{ ratio('sum(drawn_debt_at_risk)', 'sum(financial_debt)') }}
            as expected_share_of_debt_at_risk
    from ({{ with_total('firms') }}) as grouped
    group by scenario, projection, lean, horizon, fiscal_year, sector
),

intervals as (
    select
        {% for name in quoted %}
            min({{ name }}) as {{ name }}_lower,
            max({{ name }}) as {{ name }}_upper,
        {% endfor %}
        scenario,
        horizon,
        sector
    from totals
    where projection = 'draws'
    group by scenario, horizon, sector
),

baseline as (
    select
        {% for name in quoted %}
            totals.{{ name }} as baseline_{{ name }},
        {% endfor %}
        totals.horizon,
        totals.sector
    from totals
    inner join {{ ref('scenario_baseline') }} using (scenario)
    where totals.lean = 0
),

medians as (
    select
        {% for name in medians %}
            max(p50) filter (where indicator = '{{ name }}') as median_{{ name }},
        {% endfor %}
        scenario,
        horizon,
        sector
    from {{ ref('stress_percentiles') }}
    where is_headline and size_class = 'all'
    group by scenario, horizon, sector
),

-- The draws put direct shocks on top of the baseline's GDP, and the path does not.
borrowing as (
    select drivers.scenario from {{ ref('stress_drivers') }} as drivers
    cross join {{ ref('stress_donors') }} as donors
    where drivers.gdp_growth is not null
        and drivers.projection = if(donors.problem is null, 'draws', 'path')
        and coalesce(donors.is_reference, exists (
            select 1 from {{ ref('scenario_equations') }} as equations
            where equations.is_reference
        ))
),

coverage as (
    select * from {{ ref('stress_coverage') }}
    where is_start and size_class = 'all'
)

select
    totals.* exclude (lean),
    intervals.* exclude (scenario, horizon, sector),
    baseline.* exclude (horizon, sector),
    medians.* exclude (scenario, horizon, sector),
    exists(
        select 1 from {{ ref('scenario_run_paths') }} as paths
        where paths.scenario = totals.scenario
            and paths.horizon <= totals.horizon
            and paths.is_extrapolation
    ) as is_extrapolation,
    (
        select max(models.model) from {{ ref('annual_pd_models') }} as models
        where models.is_champion
    ) as pd_model,
    totals.horizon > 0 and totals.scenario in (select borrowing.scenario from borrowing)
        as has_reference_sensitivities,
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from totals
left join intervals using (scenario, horizon, sector)
left join medians using (scenario, horizon, sector)
left join baseline using (horizon, sector)
inner join coverage on totals.sector = coverage.sector
where totals.lean = 0
order by totals.scenario, totals.horizon, totals.sector
