-- Says which regressions, scenarios and parts of the stress test ran, and with what fallbacks.
-- A row per line of `run_coverage`.
{% set fallbacks = {
    'is_debt_partial': 'debt of one maturity only',
    "net_cash_measure != 'full'": 'a coarser measure of net cash',
    'is_rate_assumed': 'the assumed interest rate',
    'is_rate_bounded': 'a bounded interest rate',
    'is_pretax_profit_implied': 'pretax profit implied by net profit',
    'has_imputed_lags': 'imputed lags',
    'is_activity_held': 'sales and costs held flat',
    'has_average_coefficients': 'average sector coefficients',
    'is_at_asset_floor': 'the asset floor',
    'is_cost_elasticity_assumed': 'the assumed cost elasticity',
    'is_cost_elasticity_zero': 'costs that do not follow sales',
    'is_market_value_held': 'market value held flat',
    'is_currency_debt_unknown': 'no loss on unreported foreign-currency debt',
} -%}

with equations as (
    select
        equation,
        max(problem) as problem,
        max(observations) as observations,
        bool_or(is_supplied) as is_supplied,
        bool_or(is_reference) as is_reference,
        equation in ('sales', 'leverage')
        and not bool_or(is_supplied)
        and not bool_or(term = 'credit_boom') as lacks_boom
    from {{ ref('scenario_equations') }}
    group by equation
),

donors as (
    select * exclude (donors, slopes) from {{ ref('stress_donors') }}
),

paths as (
    select * from {{ ref('scenario_given_paths') }}
    where problem is not null
    union all by name
    select * from {{ ref('scenario_run_paths') }}
),

scenarios as (
    select
        scenario,
        max(problem) as problem,
        max(horizon) as years,
        max(gdp_growth) as gdp_growth,
        bool_or(is_static) as is_static,
        bool_or(is_extrapolation) as is_extrapolation,
        nullif(concat_ws(
            ', ',
            if(bool_or(is_policy_rate_held), 'the policy rate', null),
            if(bool_or(is_credit_boom_held), 'the credit boom', null),
            if(bool_or(is_stock_index_held), 'the stock index', null)
        ), '') as held
    from paths
    group by scenario
),

unused as (
    select
        scenario,
        string_agg(distinct variable, ', ' order by variable) as variables
    from {{ ref('stg_scenarios') }}
    -- The Federal Reserve's tables always hold many more variables than the equations read.
    where not list_contains({{ direct_shocks() + path_variables() }}, variable)
        and variable is distinct from (select s.macro_covariate from {{ ref('settings') }} as s)
        and value is not null
        and periods_per_year = 1
    group by scenario
),

-- What was set or supplied, and that the headline projection does not read.
passed_over as (
    select
        nullif(array_to_string([
            if(not settings.further_equations, 'further_equations', null),
            if(exists (
                select 1 from {{ ref('files_coefficients') }} as supplied
                where supplied.equation in ('equity', 'other_result')
            ), 'the supplied equations for equity and other_result', null)
        ], ', '), '') as retired,
        nullif(array_to_string([
            if(settings.borrowing_rule != 'deterioration', 'borrowing_rule', null),
            if(settings.debt_regression_weight != 0.5, 'debt_regression_weight', null)
        ], ', '), '') as of_path,
        settings.macro_covariate is not null and exists (
            select 1 from {{ ref('annual_pd_models') }} as models
            where models.is_champion
                and not list_contains(models.features, 'macro_' || settings.macro_covariate)
        ) as is_covariate_unread
    from {{ ref('settings') }} as settings
),

settings_note as (
    select
        concat(
            ' No projection reads ' || passed_over.retired || '.',
            if(
                donors.problem is null,
                ' Only the path reads ' || passed_over.of_path
                || ', so the headline does not move.',
                null
            ),
            if(
                passed_over.is_covariate_unread,
                ' The champion does not read macro_covariate, so the headline does not move.',
                null
            )
        ) as note
    from passed_over
    cross join donors
),

exclusions as (
    select
        exclusion,
        count(*) as firms
    from {{ ref('core_population') }}
    where exclusion is not null
    group by exclusion
),

excluded as (
    select
        string_agg(firms || ' ' || replace(exclusion, '_', ' '), ', ' order by exclusion)
            as listed
    from exclusions
),

cover as (
    select
        count(firms_at_risk) as years,
        count(firms_at_risk_with_cash) as years_with_cash,
        count(*) as all_years,
        nullif(max(firms - firms_with_known_cover) filter (
            where year = scope.stress_start_year and firms_with_known_cover > 0
        ), 0) as unjudged
    from {{ ref('debt_at_risk') }}
    cross join {{ ref('run_scope') }} as scope
    where horizon is null and sector = 'all' and country = 'all'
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
        ], ', '), '') as fallbacks,
        case
            when count(*) > 0 then null
            when (select count(*) from scenarios) = 0 then 'Supply scenarios.'
            when (select bool_and(scenarios.problem is not null) from scenarios)
                then 'No scenario is whole. Supply every year of each variable in scenarios.'
            else 'No firm has the accounts that a scenario needs. Supply sales, operating_profit, '
                || 'net_profit, cash and debt in statements.'
        end as remedy
    from {{ ref('stressed_firm_years') }}
)

select
    'regression_' || equation as capability,
    {{ coverage_status('problem is null', 'not (is_reference or lacks_boom)') }} as status,
    coalesce(
        problem || if(is_reference, ' Until then, the reference slope stands in.', ''),
        if(is_reference, 'The reference slope stands in for an estimate.', null),
        if(is_supplied, 'Supplied.', format('Estimated on {} firm-years.', observations))
        || if(lacks_boom, ' For its credit term, supply credit_to_gdp or credit_boom in macro.', '')
    ) as reason
from equations
union all
select
    'reference_sensitivities' as capability,
    'partial' as status,
    'The response of firms to GDP is borrowed from US and Brazilian listed firms, and is an '
    || 'assumption for these. For their own, supply six years of statements, with gdp_growth in '
    || 'macro.' as reason
from {{ ref('stress_summary') }}
having bool_or(has_reference_sensitivities)
union all
select
    'scenario_' || scenarios.scenario as capability,
    case
        when scenarios.problem is not null then 'unavailable'
        when coalesce(scenarios.held, unused.variables) is not null or scenarios.is_extrapolation
            then 'partial'
        else 'complete'
    end as status,
    coalesce(scenarios.problem, concat(
        format('Runs for {} year(s).', scenarios.years),
        case
            when listed.origin = 'added' and scenarios.is_static
                then ' It was added as the baseline, and has no shock.'
            when listed.origin = 'added'
                then format(
                        ' It was added as the baseline, with an ordinary growth of {:.1f}%.',
                        100 * scenarios.gdp_growth
                    )
        end,
        case
            when scenarios.is_static and donors.problem is not null
                then ' Firms stand still apart from its direct shocks.'
            when scenarios.is_static and not listed.is_baseline
                then ' Its direct shocks come on top of the baseline.'
        end,
        if(
            scenarios.is_extrapolation,
            ' It is deeper than any year of the sample, so its effects are an extrapolation.',
            ''
        ),
        ' With no path given, it holds ' || scenarios.held || ' at the starting value.',
        if(donors.problem is null, concat(
            if(
                scenarios.held like '%stock index%',
                ' In the draws, the stock index follows the baseline instead.',
                ''
            ),
            if(
                list_has_any(listed.variables, ['credit_boom', 'credit_to_gdp']),
                ' Its credit series moves the path, and not the draws.',
                ''
            )
        ), ''),
        ' The balance-sheet simulation does not read: ' || unused.variables || '.'
    )) as reason
from scenarios
cross join donors
inner join {{ ref('scenario_list') }} as listed on scenarios.scenario = listed.scenario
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
        coalesce(simulated.remedy, format('Simulates {} firms.', simulated.firms)),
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
        coalesce(remedy, 'Supply {{ needed_for_pds() }}.')
    ) as reason
from simulated
union all
select
    'stress_draws' as capability,
    if(donors.problem is null and simulated.firms > 0, 'complete', 'unavailable') as status,
    case
        when simulated.firms = 0 then simulated.remedy
        when donors.problem is not null
            then 'The headline follows each firm''s expected path, on which no firm leaves and the '
                || 'weak tail is understated. ' || donors.problem
        else format(
                'The headline is a mean over {} draws from {} past firm-years.',
                settings.stress_draws,
                donors.firm_years
            ) || concat(
                ' Its slopes are frozen, as estimated on the years to '
                || donors.frozen_in_year || '.'
            )
    end as reason
from donors
cross join simulated
cross join {{ ref('settings') }} as settings
union all
select
    'stress_settings' as capability,
    'partial' as status,
    trim(note) as reason
from settings_note
where note != ''
union all
select
    'debt_at_risk' as capability,
    {{ coverage_status('years > 0', 'years_with_cash = all_years and unjudged is null') }}
        as status,
    concat(
        format('Observed in {} of {} years, ', years, all_years),
        format('and with cash in {}.', years_with_cash),
        format(' Today''s shares leave out {} firm(s) whose cover is unknown.', unjudged),
        if(
            years_with_cash < all_years or unjudged > 0,
            ' Supply operating_profit, financial_costs and cash in statements, with 0 for none.',
            ''
        )
    ) as reason
from cover
union all
{{ coverage_row('pd_attribution', ref('pd_attribution'), 'Splits each PD among the variables.',
    'Supply scenarios, the starting year of their variables in macro, and ' ~ needed_for_pds()
    ~ '.') }}
union all
{{ coverage_row('reverse_stress', ref('reverse_stress'), 'Searches up to 5 times each scenario.',
    'Supply scenarios, and set debt_at_risk_limit or expected_defaults_limit.') }}
union all
{{ coverage_row('stress_backtest', ref('stress_backtests'), 'Runs from each past origin.',
    'Supply statements for seven years before backtest_from_year, and statements and macro '
    ~ 'for the years after it.') }}
