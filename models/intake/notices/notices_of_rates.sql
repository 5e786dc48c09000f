-- Says which rates look like fractions or basis points, where percent is meant. A row per notice.
{{ config(materialized='view') }}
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

judged as (
    select
        rates.source_file,
        rates.name,
        case
            when max(abs(rates.value)) < limits.below then 'fractions'
            when median(abs(rates.value)) >= limits.above then 'basis points'
        end as suspected,
        arg_max(rates.value, (abs(rates.value), rates.value)) as largest
    from rates
    inner join limits on regexp_full_match(split_part(rates.name, ' ', 1), limits.pattern)
    where rates.value != 0
    group by rates.source_file, rates.name, limits.below, limits.above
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
