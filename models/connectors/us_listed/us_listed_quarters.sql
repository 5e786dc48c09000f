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
)

-- A scenario is applied from the last fiscal year, whatever year it was published for.
select
    *,
    year - min(year) over (partition by source_file, series) + 1 as horizon
from renamed
