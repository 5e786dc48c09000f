select
    * exclude (problem),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_equations') }}
where problem is null
order by equation, term, sector
