-- Lists the firms of the starting year that are not simulated, and why. A row per firm.
select
    firm_id,
    fiscal_year,
    sector,
    financial_debt,
    exclusion as reason,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_population') }}
where exclusion is not null
order by firm_id
