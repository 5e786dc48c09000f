-- Computes the risk factors of the forward-intensity models, with levels and trends.
-- A row per basis, firm and step: a month on the `market` basis, and a fiscal year on `accounts`.
with firm_years as (
    select
        firms.firm_id,
        firms.fiscal_year,
        firms.sector,
        coalesce(firms.country, 'unknown') as country,
        firms.financial_debt,
        firms.is_comparative,
        firms.total_assets,
        {{ variant_definitions('firms').liquid_assets_or_residual }}
        / firms.total_assets as liquidity,
        firms.roa as profitability,
        {{ hazard_definitions('firms').equity_to_size }} as solvency,
        {{ log_of('firms.market_value_to_liabilities') }} as market_cover
    from {{ ref('core_firm_years') }} as firms
),

steps as (
    select
        'market' as basis,
        12 as steps_in_level,
        months.* exclude (market_cap, default_point, equity_volatility, problem),
        firm_years.sector,
        firm_years.financial_debt,
        false as is_comparative,
        firm_years.liquidity,
        firm_years.profitability,
        if(months.market_cap > 0, months.market_cap, null) as size,
        solved.* exclude (firm_id, period),
        if(solved.distance_to_default is null, coalesce(months.problem, 'not_converged'), null)
            as missing_reason
    from {{ ref('term_structure_market_months') }} as months
    inner join firm_years using (firm_id, fiscal_year)
    left join {{ ref('term_structure_distances') }} as solved using (firm_id, period)
    union all by name
    select
        'accounts' as basis,
        2 as steps_in_level,
        firm_years.* exclude (total_assets),
        firm_years.fiscal_year as period,
        firm_years.total_assets as size,
        history.stock_return as index_return,
        history.policy_rate as short_rate
    from firm_years
    left join {{ ref('scenario_history') }} as history on firm_years.fiscal_year = history.year
),

sized as (
    select
        *,
        ln(size / median(size) over (partition by basis, country, period)) as relative_size
    from steps
)

select
    * exclude (size, steps_in_level),
    {% for name in trended_factors() %}
        case
            when count({{ name }}) over recent >= steps_in_level / 2
                then avg({{ name }}) over recent
        end as {{ name }}_level,
        if(count({{ name }}) over recent > 1, {{ name }} - {{ name }}_level, null)
            as {{ name }}_trend{% if not loop.last %},{% endif %}
    {% endfor %}
from sized
-- Twelve months, or two years when they are put eleven apart.
window recent as (
    partition by basis, firm_id order by period * if(basis = 'market', 1, 11) range 11 preceding
)
