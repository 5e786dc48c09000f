-- Puts downloaded history in our units and frequencies, and ranks the series by `precedence`.
-- A row per series, variable, frequency, year and period within the year.
with history as (
    select * from {{ ref('downloaded_series') }}
    where not is_forecast and not is_foreign
),

with_spread as (
    {{ with_fed_spread('history') }}
),

dated as (
    select
        * replace (
            least(periods_per_year, 12) as periods_per_year,
            case format
                when 'inverse' then 1 / nullif(value, 0)
                when 'per_month' then 100 * pow(1 + value / 100, 12) - 100
                else value
            end as value
        ),
        dense_rank() over (order by standing asc, edition desc, source_file asc, series asc)
            as precedence
    from with_spread
),

-- Daily and weekly series become monthly.
periods as (
    select
        precedence,
        variable,
        format,
        measure,
        is_annualised,
        source_file,
        periods_per_year,
        cast(year(day) as integer) as year,
        cast((month(day) - 1) * periods_per_year // 12 + 1 as integer) as period,
        if(
            variable like '%stock_index' or variable like '%_return',
            arg_max(value, day),
            avg(value order by day)
        ) as value,
        min(source_row) as source_row
    from dated
    group by
        precedence, variable, format, measure, is_annualised, source_file, periods_per_year, year,
        period
),

converted as (
    select
        now.* replace (
            case
                when now.format is distinct from 'level' then now.value
                when least(now.value, earlier.value) <= 0 then null
                when now.variable like '%_return' then 100 * now.value / earlier.value - 100
                else 100 * pow(now.value / earlier.value, now.periods_per_year) - 100
            end as value
        )
    from periods as now
    left join periods as earlier
        on now.precedence = earlier.precedence
            and now.variable = earlier.variable
            and now.year * now.periods_per_year + now.period
            = earlier.year * earlier.periods_per_year + earlier.period + 1
)

select * exclude (format) from converted  -- noqa: AM07
where value is not null
union all by name
-- A year's interest is that of its months compounded, which is less than their mean annual rate.
select
    * exclude (format, periods_per_year, period, value, source_row),
    1 as periods_per_year,
    1 as period,
    100 * pow(product(1 + value / 100 order by periods.period), 1 / 12) - 100 as value,
    min(source_row) as source_row
from periods
where format = 'per_month' and {{ variable_kind('variable') }} != 'flow'
group by all
having count(*) = 12
