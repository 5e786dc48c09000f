-- Measures the past firm-years that could have been simulated, as history beside the projections.
-- A row per firm and fiscal year, without the firm's identifier.
with pds as (
    select distinct on (firm_id, fiscal_year)
        firm_id,
        fiscal_year,
        pd
    from {{ ref('firm_pds') }}
    where is_champion
    order by sample = 'latest' desc
)

select
    firms.fiscal_year,
    firm_years.sector,
    firms.size_class,
    firm_years.{{ charted_ratios() | join(', firm_years.') }},
    pds.pd,
    {{ observed_fragility('firm_years') }}
from {{ ref('core_eligibility') }} as firms
inner join {{ ref('core_firm_years') }} as firm_years using (firm_id, fiscal_year)
left join pds using (firm_id, fiscal_year)
where firms.exclusion is null
