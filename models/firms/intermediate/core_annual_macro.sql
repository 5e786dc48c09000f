-- Macro history by whole year, in the unit of the input.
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
