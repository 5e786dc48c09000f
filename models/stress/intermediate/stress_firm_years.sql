-- Adds ratios to the accounts on each firm's expected path, from the observed horizon 0.
-- A row per scenario, firm and horizon.
{{ config(materialized='firmstress_view') }}
{% set accounts = [
    'sales', 'operating_costs', 'operating_profit', 'financial_costs', 'pretax_profit', 'taxes',
    'net_profit', 'equity', 'net_cash', 'financial_debt', 'total_liabilities', 'total_assets',
    'market_value',
] -%}

with simulated as (
    select * from {{ ref('stress_simulation') }}
),

population as (
    select * from {{ ref('core_population') }}
),

starts as (
    select
        scenario,
        firm_id
    from simulated
    where horizon = 1
),

-- Horizon -1 is there only to give horizon 0 its growth rates.
observed as (
    select
        0 as horizon,
        firm_id,
        {{ accounts | join(', ') }}
    from population
    union all
    select
        -1 as horizon,
        firm_years.firm_id,
        firm_years.{{ accounts | join(', firm_years.') }}
    from {{ ref('core_firm_years') }} as firm_years
    inner join {{ ref('run_scope') }} as scope
        on firm_years.fiscal_year = scope.stress_start_year - 1
),

years as (
    select * from simulated
    union all by name
    select
        starts.scenario,
        observed.*
    from starts
    inner join observed on starts.firm_id = observed.firm_id
)

select
    this_year.*,
    population.fiscal_year + this_year.horizon as fiscal_year,
    population.sector,
    population.size_class,
    population.net_cash_measure,
    population.is_debt_partial,
    {{ as_columns(indicator_definitions('this_year', 'last_year')) }}
from years as this_year
inner join population on this_year.firm_id = population.firm_id
left join years as last_year
    on this_year.scenario = last_year.scenario
        and this_year.firm_id = last_year.firm_id
        and this_year.horizon = last_year.horizon + 1
where this_year.horizon >= 0
