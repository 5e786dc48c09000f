-- Turns macro history into annual values, in the unit of the input.
-- A row per whole year and variable.
-- depends_on: {{ ref('staging_gate') }}

with periods as (
    select
        'history' as series,
        *
    from {{ ref('stg_macro') }}
),

annual as (
    {{ annual_values('periods') }}
)

select
    year,
    variable,
    value
from annual
