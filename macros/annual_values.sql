{#- Annual values from `periods`, which has (series, variable, year, period, periods_per_year, value,
    is_annualised, precedence). Only whole years count. Of two frequencies, the one with the lower
    `precedence` serves, and then the coarser. -#}
{% macro annual_values(periods) %}
with classified as (
    select
        periods.*,
        periods.periods_per_year > 1
        and (settings.growth_basis = 'annualised' or periods.is_annualised is true)
        and regexp_matches(periods.variable, '(_growth|inflation)$') as is_compounded
    from {{ periods }} as periods
    cross join {{ ref('settings') }} as settings
),

{#- Annual growth compares the mean level of two years, which the mean of the rates does not:
    US GDP fell 0.1% in 2008, while its quarterly rates average -2.7%. #}
levels as (
    select
        *,
        product(case when is_compounded then pow(1 + value / 100, 1 / periods_per_year) end) over (
            partition by series, variable, periods_per_year order by year, period
        ) as level
    from classified
),

whole_years as (
    select
        series,
        variable,
        periods_per_year,
        is_compounded,
        year,
        min(precedence) as precedence,
        case
            when variable like '%stock_index' then arg_max(value, period)
            when variable like '%_return' and periods_per_year > 1
                then 100 * (product(1 + value / 100 order by period) - 1)
            else avg(value order by period)
        end as mean_value,
        avg(level order by period) as mean_level
    from levels
    group by series, variable, periods_per_year, is_compounded, year
    having count(distinct period) = periods_per_year
),

annual as (
    select
        this_year.series,
        this_year.variable,
        this_year.year,
        this_year.periods_per_year,
        this_year.precedence,
        case
            when this_year.is_compounded then 100 * (this_year.mean_level / last_year.mean_level - 1)
            else this_year.mean_value
        end as annual_value
    from whole_years as this_year
    left join whole_years as last_year
        on this_year.series = last_year.series
        and this_year.variable = last_year.variable
        and this_year.periods_per_year = last_year.periods_per_year
        and this_year.year = last_year.year + 1
)

select
    series,
    variable,
    year,
    first(annual_value order by precedence, periods_per_year) as value
from annual
where annual_value is not null
group by all
{% endmacro %}


{#- How a macro variable moves: a `flow` is a rate of change already, an `index` moves in
    proportion, and a `level` by differences. -#}
{% macro variable_kind(variable) -%}
    case
        when regexp_matches({{ variable }}, '(_growth|inflation|_return)$') then 'flow'
        when regexp_matches({{ variable }}, '(_price|_index|_level|exchange_rate|nominal_gdp)$')
            then 'index'
        else 'level'
    end
{%- endmacro %}
