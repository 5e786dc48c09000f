-- Computes the warning indicators, and marks the values that trimming keeps for estimation.
-- A row per firm, fiscal year and indicator that can be computed.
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

ranked as (
    select
        measured.*,
        floor(count(*) over cell * settings.trim_share + 1e-9) as tail_size,
        count(*) over (cell order by measured.value asc) as at_or_below,
        count(*) over (cell order by measured.value desc) as at_or_above
    from measured
    cross join {{ ref('settings') }} as settings
    where measured.value is not null
    window cell as (
        partition by measured.fiscal_year, measured.sector, measured.indicator, measured.has_debt
    )
)

select
    * exclude (tail_size, at_or_below, at_or_above),
    has_debt and least(at_or_below, at_or_above) > tail_size as is_in_sample
from ranked
