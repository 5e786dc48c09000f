-- Lays out the macro history that the regressions and the simulation read, with rates as fractions.
-- A row per year up to the starting year.
with annual as (
    select history.* from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year <= scope.stress_start_year
),

years as (
    select
        year,
        {{ macro_columns() }},
        bool_or(bool_or(variable = 'credit_boom')) over () as has_own_boom
    from annual
    group by year
)

select
    years.* exclude (own_boom, stock_return, has_own_boom),
    coalesce(years.stock_return, years.stock_index / last_year.stock_index - 1) as stock_return,
    -- The two measures have different scales, so they are never mixed.
    if(years.has_own_boom, years.own_boom, gap.credit_boom) as credit_boom,
    years.has_own_boom
from years
left join years as last_year on years.year = last_year.year + 1
left join {{ ref('scenario_credit_gap') }} as gap on years.year = gap.year
