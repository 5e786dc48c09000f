-- Sums what each lender, and `all` together, has lent to each firm in the starting year.
-- A row per lender and firm. Without loans, `all` holds the firms' own financial debt.
with loans as (
    select reports.* from {{ ref('core_loans') }} as reports
    inner join {{ ref('run_scope') }} as scope on year(reports.month) = scope.stress_start_year
    qualify reports.month = max(reports.month) over (partition by reports.lender_id)
),

lent as (
    {{ with_total('loans', 'lender_id') }}
),

exposures as (
    select
        lender_id,
        firm_id,
        sum(exposure order by exposure) as exposure,
        'loans' as exposure_source
    from lent
    where exposure > 0
    group by all
    union all
    select
        'all' as lender_id,
        firm_id,
        financial_debt as exposure,
        'financial_debt' as exposure_source
    from {{ ref('core_population') }}
    where financial_debt > 0 and (select max(loans.exposure) > 0 from loans) is not true
)

select
    exposures.*,
    coalesce(population.sector, 'unknown') as sector,
    exists(
        select 1 from {{ ref('core_insolvency_spells') }} as spells
        where spells.firm_id = exposures.firm_id
            and spells.first_year <= scope.stress_start_year
            and (spells.recovery_year is null or spells.recovery_year > scope.stress_start_year)
    ) as is_insolvent
from exposures
cross join {{ ref('run_scope') }} as scope
left join {{ ref('core_population') }} as population on exposures.firm_id = population.firm_id
