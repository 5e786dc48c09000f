-- Reports the regressions that move firms' sales, leverage, costs and market value.
-- A row per equation, term and sector.
select
    * exclude (problem),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('scenario_equations') }}
where problem is null
order by equation, term, sector
