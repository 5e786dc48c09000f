-- Says whether a firm was in default, in each year of its accounts and the year after.
-- A row per firm, year and definition of default.
-- depends_on: {{ ref('core_gate') }}

select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_default_labels') }}
order by definition, firm_id, year
