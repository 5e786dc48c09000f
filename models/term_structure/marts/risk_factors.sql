-- Publishes the risk factors of the forward-intensity models, with the twelve-month PD that they
-- give. A row per firm, basis and month, which on the `accounts` basis is the year's last.
with history as (
    select
        basis,
        firm_id,
        period,
        pd
    from {{ ref('term_structure_scores') }}
),

medians as (
    select
        basis,
        factors.country,
        period,
        median(history.pd) as median_pd
    from {{ ref('term_structure_factors') }} as factors
    inner join history using (basis, firm_id, period)
    group by all
)

select
    * exclude (period, financial_debt, is_comparative),
    if(basis = 'market', {{ month_end('period') }}, make_date(fiscal_year, 12, 31)) as month,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('term_structure_factors') }}
left join history using (basis, firm_id, period)
left join medians using (basis, country, period)
order by basis, firm_id, period
