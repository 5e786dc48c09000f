-- Gives the policy rate as a fraction, from the finest frequency that macro has. A row per month.
-- depends_on: {{ ref('staging_gate') }}

with months as (
    select
        cast(unnest(range(
            12 * year + (period - 1) * 12 // periods_per_year,
            12 * year + period * 12 // periods_per_year
        )) as integer) as month_number,
        periods_per_year,
        value
    from {{ ref('stg_macro') }}
    where variable = 'policy_rate'
)

select
    month_number as period,
    arg_max(value, periods_per_year) / 100 as policy_rate
from months
group by month_number
