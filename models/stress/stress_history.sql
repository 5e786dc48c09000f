with annual as (
    select history.* from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year <= scope.stress_start_year
),

gap as (
    select * from {{ ref('stress_credit_gap') }}
    where scenario is null
),

years as (
    select
        year,
        max(value) filter (where variable = 'gdp_growth') / 100 as gdp_growth,
        max(value) filter (where variable = 'policy_rate') / 100 as policy_rate,
        max(value) filter (where variable = 'credit_boom') as own_boom,
        bool_or(bool_or(variable = 'credit_boom')) over () as has_own_boom
    from annual
    group by year
)

select
    years.year,
    years.gdp_growth,
    years.policy_rate,
    -- The two measures have different scales, so they are never mixed.
    if(years.has_own_boom, years.own_boom, gap.credit_boom) as credit_boom,
    years.has_own_boom
from years
left join gap on years.year = gap.year
