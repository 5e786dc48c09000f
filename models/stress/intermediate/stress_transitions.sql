-- Sets past accounts beside the firm's next year, where it filed one: what the draws learn from.
-- A row per sampled firm and fiscal year before the starting year.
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

-- More rows would slow the search for donors, and hardly change what it finds.
sampled as (
    select firm_years.* from firm_years
    cross join {{ ref('run_scope') }} as scope
    cross join {{ ref('settings') }} as settings
    where firm_years.fiscal_year < scope.stress_start_year
    order by md5(concat_ws(' ', settings.seed, firm_years.fiscal_year, firm_years.firm_id))
    limit 100000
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
