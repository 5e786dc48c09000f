-- A row per equation, term and sector of equations 10 and 11.
select
    * exclude (problem),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('scenario_equations') }}
where problem is null
order by equation, term, sector
