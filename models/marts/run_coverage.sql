with capabilities as (
    select * from {{ ref('coverage_of_inputs') }}
    union all by name
    select * from {{ ref('coverage_of_labels') }}
    union all by name
    select * from {{ ref('coverage_of_warnings') }}
    union all by name
    select * from {{ ref('coverage_of_pds') }}
    union all by name
    select * from {{ ref('coverage_of_stress') }}
    union all by name
    select * from {{ ref('coverage_of_intensities') }}
    union all by name
    select * from {{ ref('coverage_of_registry') }}
    union all by name
    select * from {{ ref('coverage_of_capital') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from capabilities
order by capability
