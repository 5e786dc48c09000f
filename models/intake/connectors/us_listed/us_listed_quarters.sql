-- Gives the Federal Reserve's values our names, and derives the stock return and credit spread.
-- A row per file, series (history or a scenario), quarter and variable.
{{ config(tags='reread_for_scenarios') }}
with fed_tables as (
    select * from {{ ref('us_listed_fed_tables') }}
),

renamed as (
    select
        case lower(scenario_name)
            when 'actual' then 'history'
            when 'supervisory baseline' then 'baseline'
            when 'supervisory severely adverse' then 'adverse'
            else replace(lower(scenario_name), ' ', '_')
        end as series,
        try_cast(regexp_extract(date, '^(\d{4}) ?Q([1-4])$', 1) as integer) as year,
        try_cast(regexp_extract(date, '^(\d{4}) ?Q([1-4])$', 2) as integer) as quarter,
        case variable
            when 'real_gdp_growth' then 'gdp_growth'
            when '3_month_treasury_rate' then 'policy_rate'
            when 'cpi_inflation_rate' then 'inflation'
            when 'dow_jones_total_stock_market_index_level' then 'stock_index'
            else variable
        end as variable,
        value,
        source_file,
        source_row
    from fed_tables
),

ends as (
    select
        source_file,
        series,
        min(4 * year + quarter) as first_period,
        arg_min(value, 4 * year + quarter) as first_level,
        arg_max(value, 4 * year + quarter) as last_level
    from renamed
    where variable = 'stock_index' and value is not null
    group by all
),

-- A scenario's index starts from the quarter before it, which its file does not hold. Without
-- that history, an adverse path is taken to end where it began, as the published ones do.
jump_offs as (
    select
        ends.source_file,
        ends.series,
        coalesce(
            max(history.value),
            max(if(ends.series like '%adverse', ends.last_level, ends.first_level))
        ) as level
    from ends
    left join renamed as history
        on history.series = 'history'
            and history.variable = 'stock_index'
            and 4 * history.year + history.quarter = ends.first_period - 1
    where ends.series != 'history'
    group by all
),

derived as (
    select * from renamed
    where variable != 'stock_index'
    union all by name
    select
        renamed.* exclude (variable, value),
        'stock_return' as variable,
        100 * renamed.value / lag(renamed.value, 1, jump_offs.level) over (
            partition by renamed.source_file, renamed.series order by renamed.year, renamed.quarter
        ) - 100 as value
    from renamed
    left join jump_offs using (source_file, series)
    where renamed.variable = 'stock_index'
    union all by name
    select
        * exclude (variable, value),
        'credit_spread' as variable,
        max(value) filter (where variable = 'bbb_corporate_yield')
        - max(value) filter (where variable = '10_year_treasury_yield') as value
    from renamed
    where variable in ('bbb_corporate_yield', '10_year_treasury_yield')
    group by all
)

-- A scenario is applied from the last fiscal year, whatever year it was published for.
select
    *,
    year - min(year) over (partition by source_file, series) + 1 as horizon
from derived
