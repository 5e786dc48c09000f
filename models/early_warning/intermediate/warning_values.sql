-- Computes the warning indicators, and marks the values that trimming keeps for estimation.
-- A row per firm, fiscal year and indicator that can be computed.
{{ config(meta={
    'year': 'fiscal_year',
    'dates': {
        'warning_firm_years': 'fiscal_year',
    },
}) }}

with parts as (
    select
        firm_years.firm_id,
        firm_years.fiscal_year,
        firm_years.sector,
        definitions.indicator,
        definitions.direction,
        coalesce(firm_years.financial_debt > 0, false) as has_debt,
        if(
            'cash_flow' in (definitions.numerator, definitions.denominator),
            firm_years.cash_flow_measure,
            null
        ) as cash_flow_measure,
        {{ column_named('definitions.numerator', 'firm_years') }} as numerator,
        if(
            definitions.denominator is null,
            1,
            {{ column_named('definitions.denominator', 'firm_years') }}
        ) as denominator
    from {{ ref('warning_firm_years') }} as firm_years
    cross join {{ ref('warning_definitions') }} as definitions
    where {{ is_year_to_build('firm_years.fiscal_year') }}
),

measured as (
    select
        * exclude (numerator, denominator),
        denominator <= 0 and direction * numerator > 0 as is_worst_case,
        case
            when denominator > 0
                then sign(numerator) * least(abs(numerator) / denominator, {{ worst_case() }})
            -- Debt over a negative cash flow is no low value, but the worst there is.
            when direction * numerator > 0 then direction * {{ worst_case() }}
            when direction = 1 and numerator = 0 then 0
        end as value
    from parts
    where numerator is not null and denominator is not null
),

-- Sorting each cell's values once is much faster than ranking its rows from both ends.
sorted as (
    select
        fiscal_year,
        sector,
        indicator,
        list_sort(list(value)) as ordered
    from measured
    where has_debt and value is not null
    group by all
),

limits as (
    select
        sorted.* exclude (ordered),
        cast(floor(len(sorted.ordered) * settings.trim_share + 1e-9) as bigint) as tail_size,
        sorted.ordered[tail_size + 1] as lowest,
        sorted.ordered[-tail_size - 1] as highest
    from sorted
    cross join {{ ref('settings') }} as settings
)

select
    measured.*,
    measured.has_debt and measured.value between limits.lowest and limits.highest as is_in_sample
from measured
left join limits
    on measured.fiscal_year is not distinct from limits.fiscal_year
        and measured.sector is not distinct from limits.sector
        and measured.indicator = limits.indicator
where measured.value is not null
