with stressed as (
    {{ with_total(ref('stressed_firm_years')) }}
),

drawn as (
    select
        risk.*,
        population.sector
    from {{ ref('stress_firm_risk') }} as risk
    inner join {{ ref('stress_population') }} as population using (firm_id)
    where risk.is_headline
),

expected as (
    select
        scenario,
        horizon,
        sector,
        sum(chance_at_risk) as expected_firms_at_risk,
        sum(debt_at_risk) as expected_debt_at_risk,
        {{ ratio('sum(debt_at_risk)', 'sum(financial_debt)') }} as expected_share_of_debt_at_risk
    from ({{ with_total('drawn') }}) as by_sector
    group by all
),

coverage as (
    select * from {{ ref('stress_coverage') }}
    where is_start and size_class = 'all'
),

-- Without a PD model every is_at_risk is NULL, and so is each sum that uses it.
totals as (
    select
        scenario,
        horizon,
        fiscal_year,
        sector,
        count(*) as firms,
        avg(pd) as mean_pd,
        {{ ratio('sum(pd * financial_debt)', 'sum(financial_debt)') }} as debt_weighted_pd,
        cast(sum(cast(is_at_risk as integer)) as bigint) as firms_at_risk,
        sum(financial_debt * cast(is_at_risk as integer)) as debt_at_risk,
        sum(financial_debt) as total_debt,
        median(sales_growth) as median_sales_growth,
        median(interest_cover) as median_interest_cover,
        median(roa) as median_roa,
        median(debt_to_assets) as median_debt_to_assets
    from stressed
    group by all
)

select
    totals.*,
    expected.* exclude (scenario, horizon, sector),
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from totals
inner join expected using (scenario, horizon, sector)
inner join coverage on totals.sector = coverage.sector
order by totals.scenario, totals.horizon, totals.sector
