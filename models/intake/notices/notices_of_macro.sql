-- Says which file each variable is taken from, where several give it. A row per notice.
{{ config(materialized='view') }}
with offers as (
    select
        replace(variable, 'stock_index', 'stock_return') as variable,
        precedence,
        min(source_file) as source_file
    from {{ ref('stg_macro_offers') }}
    group by all
),

-- Each year goes to the first series that has it whole.
years as (
    select
        replace(variable, 'stock_index', 'stock_return') as variable,
        year,
        min(precedence) as precedence
    from {{ ref('stg_macro') }}
    group by variable, year, periods_per_year
    having count(distinct period) = periods_per_year
),

served as (
    select
        variable,
        year,
        min(precedence) as precedence
    from years
    group by variable, year
),

shares as (
    select
        offers.variable,
        offers.precedence,
        offers.source_file,
        count(served.year) as years,
        min(served.year) as first_year,
        max(served.year) as last_year
    from offers
    left join served using (variable, precedence)
    group by all
),

contests as (
    select
        variable,
        count(*) filter (where years > 0) > 1 as is_spliced,
        string_agg(
            case
                when years = 0 then source_file || ' gives way'
                when years = 1 then format('{} gives {}', source_file, first_year)
                else format('{} gives {} years', source_file, years)
            end,
            ', ' order by precedence
        ) as counted,
        string_agg(
            if(years = 0, source_file || ' is not used', source_file || ' is used'),
            ', ' order by precedence
        ) as outcome
    from shares
    group by variable
    having count(*) > 1
)

select
    if(is_spliced, 'warning', 'note') as level,
    'files' as topic,
    format(
        'Several files give {}: {}.{}',
        {{ first_few('variable') }},
        if(is_spliced, counted, outcome),
        if(is_spliced, ' Each fills the years that those before it lack.', '')
    ) as finding
from contests
group by is_spliced, if(is_spliced, counted, outcome)
