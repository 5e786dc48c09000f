select
    * exclude (lagged_assets),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_firm_years') }}
order by firm_id, fiscal_year
