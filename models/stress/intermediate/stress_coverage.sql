-- Measures the share of firms and of debt that can be simulated.
-- A row per fiscal year, sector and size class.
with firms as (
    select
        firms.*,
        firm_years.sector,
        firm_years.financial_debt
    from {{ ref('core_eligibility') }} as firms
    inner join {{ ref('core_firm_years') }} as firm_years using (firm_id, fiscal_year)
),

grouped as (
    {{ by_sector_and_size('firms') }}
)

select
    grouped.fiscal_year,
    grouped.fiscal_year = scope.stress_start_year as is_start,
    grouped.sector,
    grouped.size_class,
    count(*) filter (where grouped.exclusion is null) / count(*) as share_of_firms_covered,
    {{ ratio(
        'sum(grouped.financial_debt) filter (where grouped.exclusion is null)',
        'sum(grouped.financial_debt) filter (where grouped.financial_debt >= 0)'
    ) }} as share_of_debt_covered
from grouped
cross join {{ ref('run_scope') }} as scope
group by all
