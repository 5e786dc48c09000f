with observed as (
    select * from {{ ref('warning_firm_years') }}
),

years as (
    select
        'observed' as scenario,
        cast(null as integer) as horizon,
        fiscal_year,
        sector,
        country,
        financial_debt,
        operating_profit,
        financial_costs,
        liquid_assets,
        false as is_rate_assumed
    from observed
    union all
    select
        stressed.scenario,
        stressed.horizon,
        stressed.fiscal_year,
        stressed.sector,
        observed.country,
        stressed.financial_debt,
        stressed.operating_profit,
        stressed.financial_costs,
        -- The simulation moves net cash, and cash is taken to absorb all of the move.
        if(
            observed.liquid_assets is not null,
            greatest(observed.liquid_assets + stressed.net_cash - observed.net_cash, 0),
            null
        ) as liquid_assets,
        coalesce(stressed.is_rate_assumed, false) as is_rate_assumed
    from {{ ref('stress_firm_years') }} as stressed
    inner join observed
        on stressed.firm_id = observed.firm_id
            and stressed.fiscal_year - stressed.horizon = observed.fiscal_year
)

select
    years.scenario,
    years.horizon,
    years.fiscal_year as year,
    years.sector,
    coalesce(years.country, 'unknown') as country,
    years.financial_debt,
    years.is_rate_assumed,
    {{ is_cover_below('settings.cover_threshold', 'years') }} as is_at_risk,
    {{ is_cover_below('settings.cover_threshold', 'years', 'years.liquid_assets') }}
        as is_at_risk_with_cash
from years
cross join {{ ref('settings') }} as settings
