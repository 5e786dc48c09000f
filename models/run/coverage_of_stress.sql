{%- set fallbacks = {
    'is_debt_partial': 'debt of one maturity only',
    "net_cash_measure != 'full'": 'a coarser measure of net cash',
    'is_rate_assumed': 'the assumed interest rate',
    'is_rate_bounded': 'a bounded interest rate',
    'is_pretax_profit_implied': 'pretax profit implied by net profit',
    'has_imputed_lags': 'imputed lags',
    'is_activity_held': 'sales and costs held flat',
    'has_average_coefficients': 'average sector coefficients',
    'is_at_asset_floor': 'the asset floor',
} -%}

with equations as (
    select
        equation,
        max(problem) as problem,
        max(observations) as observations,
        equation != 'costs' and not bool_or(term = 'credit_boom') as lacks_boom
    from {{ ref('stress_equations') }}
    group by equation
),

scenarios as (
    select
        scenario,
        max(problem) as problem,
        max(horizon) as years,
        nullif(concat_ws(
            ' and ',
            if(bool_or(is_policy_rate_held), 'the policy rate', null),
            if(bool_or(is_credit_boom_held), 'the credit boom', null)
        ), '') as held
    from {{ ref('stress_paths') }}
    group by scenario
),

unused as (
    select
        scenario,
        string_agg(distinct variable, ', ' order by variable) as variables
    from {{ ref('stg_scenarios') }}
    -- The Federal Reserve's tables always hold many more variables than the equations read.
    where variable not in ('gdp_growth', 'policy_rate', 'credit_to_gdp', 'credit_boom')
        and value is not null
        and periods_per_year = 1
    group by scenario
),

exclusions as (
    select
        exclusion,
        count(*) as firms
    from {{ ref('stress_population') }}
    where exclusion is not null
    group by exclusion
),

excluded as (
    select string_agg(firms || ' ' || exclusion, ', ' order by exclusion) as listed from exclusions
),

simulated as (
    select
        count(distinct firm_id) as firms,
        count(pd) > 0 as has_pds,
        nullif(array_to_string([
            {% for condition, label in fallbacks.items() %}
                '{{ label }} for '
                || nullif(count(distinct firm_id) filter (where {{ condition }}), 0),
            {% endfor %}
        ], ', '), '') as fallbacks
    from {{ ref('stressed_firm_years') }}
)

select
    'regression_' || equation as capability,
    case when problem is not null then 'unavailable' when lacks_boom then 'partial'
        else 'complete'
    end as status,
    coalesce(
        problem,
        format('Estimated on {} firm-years.', observations)
        || if(lacks_boom, ' For its credit term, supply credit_to_gdp or credit_boom in macro.', '')
    ) as reason
from equations
union all
select
    'scenario_' || scenarios.scenario as capability,
    case
        when scenarios.problem is not null then 'unavailable'
        when coalesce(scenarios.held, unused.variables) is not null then 'partial'
        else 'complete'
    end as status,
    coalesce(scenarios.problem, concat(
        format('Runs for {} year(s).', scenarios.years),
        ' With no path given, it holds ' || scenarios.held || ' at the starting value.',
        ' These have no effect, since no equation reads them: ' || unused.variables || '.'
    )) as reason
from scenarios
left join unused on scenarios.scenario = unused.scenario
union all
select
    'stress_simulation' as capability,
    case
        when simulated.firms = 0 then 'unavailable'
        when coalesce(excluded.listed, simulated.fallbacks) is not null then 'partial'
        else 'complete'
    end as status,
    concat(
        case
            when simulated.firms > 0 then format('Simulates {} firms.', simulated.firms)
            when (select count(*) from scenarios) = 0 then 'Supply scenarios.'
            when (select bool_and(scenarios.problem is not null) from scenarios)
                then 'No scenario is whole. Supply what each one lacks.'
            when (select bool_or(equations.problem is not null) from equations)
                then 'It needs all three regressions. Supply what they lack.'
            else 'No firm has the accounts it needs. Supply them in statements.'
        end,
        ' Left out and listed in stress_exclusions: ' || excluded.listed || '.',
        ' Fallbacks, flagged on each row: ' || simulated.fallbacks || '.'
    ) as reason
from simulated
cross join excluded
union all
select
    'stressed_pds' as capability,
    if(has_pds, 'complete', 'unavailable') as status,
    if(
        has_pds,
        'The champion scores every simulated year.',
        'It needs both the simulation and a PD model. Supply what they lack.'
    ) as reason
from simulated
