-- Says which file each variable is taken from where several give it, and which downloads lack the
-- starting year. A row per notice.
{{ config(materialized='firmstress_view') }}
with offers as (
    select
        replace(variable, 'stock_index', 'stock_return') as family,
        precedence,
        min(source_file) as source_file
    from {{ ref('stg_macro_offers') }}
    group by all
),

whole_years as (
    select
        replace(variable, 'stock_index', 'stock_return') as family,
        year,
        min(precedence) as precedence
    from {{ ref('stg_macro') }}
    group by variable, year, periods_per_year
    having count(distinct period) = periods_per_year
),

served as (
    select
        family,
        year,
        min(precedence) as precedence
    from whole_years
    group by family, year
),

shares as (
    select
        offers.*,
        count(served.year) as years
    from offers
    left join served using (family, precedence)
    group by all
),

contests as (
    select
        family,
        count(*) filter (where years > 0) > 1 as is_spliced,
        if(
            is_spliced,
            string_agg(
                format('{} year(s) from {}', years, source_file), ', then ' order by precedence
            ) filter (where years > 0),
            format(
                '{} is used rather than {}',
                string_agg(source_file, '') filter (where years > 0),
                string_agg(source_file, ' or ' order by precedence) filter (where years = 0)
            )
        ) as outcome
    from shares
    group by family
    having count(*) > 1 and sum(years) > 0
),

short as (
    select
        offers.family,
        opening.start_year,
        arg_min(offers.source_file, offers.precedence) as source_file
    from offers
    cross join {{ ref('stg_start_year') }} as opening
    left join served on offers.family = served.family and opening.start_year = served.year
    where list_contains({{ path_variables() }}, offers.family)
        and served.year is null
        and opening.start_year is not null
    group by offers.family, opening.start_year
    having min(offers.precedence) > 0
)

select
    if(is_spliced, 'warning', 'note') as level,
    'files' as topic,
    format('Several files give {}: {}.', {{ first_few('family') }}, outcome) as finding
from contests
group by is_spliced, outcome
union all
select
    'warning' as level,
    'periods' as topic,
    format(
        '{} has no {} for the whole of {}, the starting year.{} Add a download that has.',
        source_file,
        string_agg(family, ' or ' order by family),
        start_year,
        if(bool_or(family = 'credit_to_gdp'), ' So its credit_to_gdp is left out.', '')
    ) as finding
from short
group by source_file, start_year
