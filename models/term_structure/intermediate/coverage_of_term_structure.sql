-- Says how far the data supports distances to default, forward intensities and their projections.
-- A row per line of `run_coverage`.
with reasons as (
    select
        missing_reason,
        count(*) as months
    from {{ ref('term_structure_factors') }}
    where basis = 'market'
    group by all
),

unused as (
    select (select count(*) from {{ ref('input_prices') }}) - count(*) as prices
    from {{ ref('term_structure_returns') }}
),

fits as (
    select
        basis,
        concat(
            problem,
            if(basis = 'market', ' Only listed firms count, so supply prices with market_cap.', '')
        ) as remedy,
        problem is null as is_fitted,
        if(is_frozen, ' Uses the frozen model.', '') as origin,
        concat(
            ' The frozen model reads ' || nullif(array_to_string(absent_factors, ', '), '')
            || ', which no firm has. Supply that, or fit it again.',
            if(has_other_exits, '', ' With under 20 other exits, none is expected.'),
            if(observed_months < 60, format(' Extrapolates past {} months.', observed_months), '')
        ) as cautions
    from {{ ref('term_structure_fits') }}
),

projected as (
    select
        basis,
        max(problem) as problem,
        array_to_string(max(variables), ', ') as variables,
        list(scenario) as scenarios
    from {{ ref('term_structure_paths') }}
    group by basis
),

projections as (
    select
        projected.*,
        coalesce(string_agg(listed.scenario, ', ' order by listed.scenario), '') as skipped
    from projected
    left join {{ ref('scenario_given_list') }} as listed
        on list_position(projected.scenarios, listed.scenario) is null
    group by all
)

select
    'distance_to_default' as capability,
    {{ coverage_status('bool_or(missing_reason is null)', 'count(missing_reason) = 0') }} as status,
    concat(
        coalesce(
            'Solved for ' || sum(months) filter (where missing_reason is null) || ' firm-months.',
            'Supply prices with market_cap, and policy_rate in macro.'
        ),
        ' Missing: '
        || string_agg(months || ' ' || missing_reason, ', ' order by missing_reason) || '.',
        ' ' || (select nullif(unused.prices, 0) from unused)
        || ' price(s) are unused: not positive, repeated, too late, or of a firm with no statement.'
    ) as reason
from reasons
union all
select
    'term_structure_' || basis as capability,
    {{ coverage_status('is_fitted', "cautions = ''") }} as status,
    if(is_fitted, 'Predicts insolvency.' || origin || cautions, remedy) as reason
from fits
union all
select
    'projection_' || fits.basis as capability,
    {{ coverage_status(
        'fits.is_fitted and projections.problem is null', "projections.skipped = ''"
    ) }} as status,
    case
        when not fits.is_fitted then fits.remedy
        else coalesce(projections.problem, concat(
                'Follows ' || projections.variables || ', each held where a scenario omits it.',
                ' Left out for want of a whole path: ' || nullif(projections.skipped, '') || '.'
            ))
    end as reason
from fits
left join projections on fits.basis = projections.basis
