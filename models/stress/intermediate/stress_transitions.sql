-- Sets past accounts beside the firm's next year, where it filed one: what the draws learn from.
-- A row per sampled firm and fiscal year before the starting year. The starting year and each
-- origin of the backtest have a sample of their own, which later years leave as it is.
{%- set sample_size = 100000 %}
{%- set accounts = [
    'total_assets', 'total_liabilities', 'sales', 'market_value', 'operating_profit', 'net_profit',
    'financial_costs', 'net_cash', 'retained_earnings', 'financial_debt', 'current_liabilities',
    'current_assets', 'liquid_assets',
] %}

with firm_years as (
    select
        years.firm_id,
        years.fiscal_year,
        years.sector,
        years.log_sales_change,
        years.foreign_currency_debt,
        years.{{ accounts | join(', years.') }}
    from {{ ref('core_firm_years') }} as years
    inner join {{ ref('core_eligibility') }} as firms using (firm_id, fiscal_year)
    where not years.is_insolvent and firms.exclusion is null
),

lots as (
    select
        firm_years.firm_id,
        firm_years.fiscal_year,
        cast(
            '0x' || left(md5(concat_ws(' ', settings.seed, fiscal_year, firm_id)), 15) as bigint
        ) as lot
    from firm_years
    cross join {{ ref('settings') }} as settings
),

starts as (
    select lots.fiscal_year from lots
    cross join {{ ref('run_scope') }} as scope
    where lots.fiscal_year between scope.backtest_from_year and scope.stress_start_year
    union
    select scope.stress_start_year from {{ ref('run_scope') }} as scope
),

-- More rows would slow the search for donors, and hardly change what it finds.
samples as (
    select
        starts.fiscal_year,
        list_max(min(lots.lot, {{ sample_size }})) as last_lot
    from starts
    inner join lots on starts.fiscal_year > lots.fiscal_year
    group by starts.fiscal_year
),

chosen as (
    select
        lots.firm_id,
        lots.fiscal_year,
        max(samples.fiscal_year) as sampled_until
    from lots
    inner join samples on lots.fiscal_year < samples.fiscal_year and lots.lot <= samples.last_lot
    group by all
),

sampled as (
    select
        firm_years.*,
        chosen.sampled_until
    from firm_years
    inner join chosen using (firm_id, fiscal_year)
)

select
    sampled.*,
    {% for name in accounts %}
        next_year.{{ name }} as next_{{ name }},
    {% endfor %}
    -- These exits are the PD model's to foresee. When it predicts arrears, they are like any other.
    coalesce(outcomes.outcome and scope.default_definition = 'insolvency', false)
        as is_insolvent_next
from sampled
cross join {{ ref('run_scope') }} as scope
left join firm_years as next_year
    on sampled.firm_id = next_year.firm_id
        and sampled.fiscal_year + 1 = next_year.fiscal_year
left join {{ ref('annual_pd_outcomes') }} as outcomes
    on sampled.firm_id = outcomes.firm_id and sampled.fiscal_year = outcomes.fiscal_year
