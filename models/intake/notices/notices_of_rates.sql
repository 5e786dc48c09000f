-- Says which rates look like fractions or basis points, where percent is meant. A row per notice.
{{ config(materialized='firmstress_view') }}
with rates as (
    select
        source_file,
        'interest_rate' as name,
        highest_rate as value
    from {{ ref('stg_loan_years') }}
    union all
    select
        source_file,
        variable as name,
        value
    from {{ ref('stg_macro') }}
    union all
    select
        source_file,
        variable || ' of ' || scenario as name,
        value
    from {{ ref('stg_scenarios') }}
),

limits (pattern, below, above) as (
    values
    ('interest_rate|policy_rate', 0.25, 100),
    ('credit_spread', 0.1, 30),
    ('gdp_growth|inflation', 0.25, null),
    ('stock_return', 1, null),
    ('(rate|spread)_shock', 0.1, 10),
    ('(sales|cost|exchange_rate)_shock', 1, null)
),

summaries as (
    select
        source_file,
        name,
        median(abs(value)) as usual,
        arg_max(value, (abs(value), value)) as largest
    from rates
    where value != 0
    group by source_file, name
),

judged as (
    select
        summaries.*,
        case
            when abs(summaries.largest) < limits.below then 'fractions'
            when summaries.usual >= limits.above then 'basis points'
        end as suspected
    from summaries
    inner join limits on regexp_full_match(split_part(summaries.name, ' ', 1), limits.pattern)
)

select
    'warning' as level,
    'units' as topic,
    format(
        '{}: {} reaches {:g}, which is read as percent, but may be in {}. If so, write {:g}.',
        source_file,
        name,
        largest,
        suspected,
        if(suspected = 'fractions', largest * 100, largest / 100)
    ) as finding
from judged
where suspected is not null
