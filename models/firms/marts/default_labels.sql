-- A row per firm, year and definition of default, for each year of accounts and the year after.
-- depends_on: {{ ref('core_gate') }}

select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_default_labels') }}
order by definition, firm_id, year
