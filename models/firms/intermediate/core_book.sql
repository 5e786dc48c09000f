-- Lists today's loans, with the state of each borrower. A row per loan.
-- Without exposures in the registry, the lender `all` holds each firm's financial debt.
with scope as (
    select make_date(stress_start_year, 12, 31) as year_end from {{ ref('run_scope') }}
),

tape as (
    select * from {{ ref('core_tape') }}
    where status = 'counted'
),

-- Arrears with one lender count against the borrower with all.
borrowers as (
    select
        firm_id,
        max(days_past_due) as days_past_due
    from tape
    group by firm_id
),

lent as (
    select * exclude (month, status, rating, days_past_due) from tape
    where exposure > 0 or undrawn > 0
),

loans as (
    select
        *,
        'loans' as exposure_source
    from lent
    union all by name
    select
        'all' as lender_id,
        firm_id,
        financial_debt as exposure,
        'financial_debt' as exposure_source
    from {{ ref('core_population') }}
    where financial_debt > 0 and not exists (select 1 from lent)
),

-- A borrower that missed this year's filing still has the sector and size of its last one.
filed as (
    select
        firm_id,
        arg_max(sector, fiscal_year) as sector,
        arg_max(sales, fiscal_year) as sales
    from {{ ref('core_firm_years') }}
    inner join scope on fiscal_year <= year(scope.year_end)
    group by firm_id
),

dated as (
    select
        loans.* exclude (tape_month),
        borrowers.days_past_due,
        coalesce(loans.tape_month, scope.year_end) as as_of,
        {{ is_insolvent_on('loans.firm_id', 'greatest(loans.tape_month, scope.year_end)') }}
            as is_insolvent
    from loans
    cross join scope
    left join borrowers on loans.firm_id = borrowers.firm_id
)

select
    -- The order fixes the numbers, and so the order of every sum.
    row_number() over (order by dated) as loan_number,
    dated.lender_id,
    dated.firm_id,
    dated.as_of,
    dated.exposure_source,
    coalesce(filed.sector, 'unknown') as sector,
    filed.sales,
    -- A waived check lets an impossible value through, and it then counts as missing.
    greatest(dated.exposure, 0) as exposure,
    greatest(dated.undrawn, 0) as undrawn,
    if(dated.lgd between 0 and 1, dated.lgd, null) as lgd,
    if(dated.collateral >= 0, dated.collateral, null) as collateral,
    dated.interest_rate,
    dated.originated_on,
    dated.maturity_months,
    {{ is_in_arrears('dated.days_past_due') }} as is_in_arrears,
    {{ is_non_performing('dated.days_past_due', 'dated.is_insolvent') }} is true as is_in_default
from dated
left join filed on dated.firm_id = filed.firm_id
