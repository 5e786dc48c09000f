-- Publishes the risk factors of the forward-intensity models.
-- A row per firm, basis and month, which on the `accounts` basis is the year's last.
select
    * exclude (period, financial_debt, is_comparative),
    if(basis = 'market', {{ month_end('period') }}, make_date(fiscal_year, 12, 31)) as month,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('term_structure_factors') }}
order by basis, firm_id, period
