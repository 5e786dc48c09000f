-- Shows how far the number of firms, what they report and their median ratios moved since the
-- vintage before. A row per vintage and measure.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stg_drift') }}
order by vintage, kind, measure
