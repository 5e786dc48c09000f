-- Sets the factors that the intensities read beside the steps to default or exit, and the steps for
-- which those can be seen. A row per basis, firm at risk and step.
-- Profitability is the arcsinh of ten times the ratio.
with factors as (
    select
        basis,
        firm_id,
        period,
        country,
        sector,
        financial_debt,
        is_comparative,
        liquidity,
        -- Tiny firms lose many times their assets, and would drown every other firm's profit.
        asinh(10 * profitability) as profitability,
        solvency,
        relative_size,
        market_cover,
        distance_to_default,
        idiosyncratic_volatility,
        if(basis = 'market', 1, 12) as months_in_step,
        if(basis = 'market', period, 12 * period + 11) as month_number
    from {{ ref('term_structure_factors') }}
    where missing_reason is null
),

events as (
    select
        firm_id,
        event,
        {{ month_number('event_date') }} as month_number
    from {{ ref('stg_firm_events') }}
),

statuses as (
    select
        firm_id,
        month_number,
        bool_or(event = 'recovery') as is_active
    from events
    group by all
),

defaults as (
    select * from events
    where event = 'insolvency'
),

exits as (
    select * from events
    where event = 'other_exit'
),

limits as (
    select
        max(first_year) as first_year,
        max(last_year) as last_year,
        (select max(exits.month_number) // 12 from exits) as last_exit_year
    from {{ ref('core_label_windows') }}
    where definition = 'insolvency'
),

followed as (
    select
        factors.*,
        scope.stress_start_year,
        ceil((defaults.month_number - factors.month_number) / factors.months_in_step)
            as steps_to_default,
        ceil((exits.month_number - factors.month_number) / factors.months_in_step) as steps_to_exit,
        {% for name, year in {
            'followed': 'limits.last_year',
            'exits_followed': 'least(limits.last_year, limits.last_exit_year)',
            'before_test': 'scope.test_from_year',
        }.items() %}
            (12 * {{ year }} + 11 - factors.month_number) / factors.months_in_step
                as steps_{{ name }},
        {% endfor %}
        coalesce(
            factors.month_number + 1 >= 12 * limits.first_year and not factors.is_comparative, false
        ) as is_labelled
    from factors
    cross join limits
    cross join {{ ref('run_scope') }} as scope
    asof left join statuses
        on factors.firm_id = statuses.firm_id and factors.month_number >= statuses.month_number
    asof left join defaults
        on factors.firm_id = defaults.firm_id and factors.month_number < defaults.month_number
    asof left join exits
        on factors.firm_id = exits.firm_id and factors.month_number < exits.month_number
    where coalesce(statuses.is_active, true)
)

select
    * exclude (month_number, months_in_step, stress_start_year, is_comparative),
    coalesce(
        month_number = max(month_number) filter (where month_number // 12 = stress_start_year)
            over (partition by basis),
        false
    ) as is_start
from followed
