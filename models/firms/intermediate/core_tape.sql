-- Takes each lender's last report from the registry, and says which of its loans count today.
-- A row per loan in such a report. `status` is `counted`, `moved` to a lender that reported it
-- later, or that of a whole lender: `merged` into others, or `stale`.
with reports as not materialized (
    select * from {{ ref('core_loans') }}
    where year(month) between 1900 and 2100
),

months as (
    select
        lender_id,
        month,
        count(*) as loans
    from reports
    group by lender_id, month
    -- A month of arrears alone is no book, unless the registry has no amounts at all.
    qualify count(exposure) > 0 or sum(count(exposure)) over () = 0
),

-- A run that starts from a past year has the book of that year, if the registry reaches back.
reached as (
    select months.* from months
    cross join {{ ref('run_scope') }} as scope
    qualify not scope.is_start_in_the_past
        or year(months.month) <= scope.stress_start_year
        or year(min(months.month) over ()) > scope.stress_start_year
),

-- A few stray rows with a later date must not pass for a lender's whole book.
known_months as (
    select
        *,
        max(loans) over (partition by lender_id order by month rows 3 preceding) as recent_loans,
        max(month) over (partition by lender_id) as last_seen
    from reached
    qualify loans >= recent_loans / 10
),

lenders as (
    select
        lender_id,
        min(month) as first_month,
        max(month) as last_month,
        max(max(month)) over () as tape_month,
        max(last_seen) > last_month as has_stray_rows,
        arg_max(loans < recent_loans / 2, month) as has_shrunk
    from known_months
    group by lender_id
),

loans as (
    select
        reports.*,
        lenders.tape_month,
        lenders.has_stray_rows,
        lenders.has_shrunk
    from reports
    inner join lenders
        on reports.lender_id = lenders.lender_id and reports.month = lenders.last_month
),

-- Each lender that lags, with each that reported later, and that one's months then and now.
pairs as (
    select
        early.lender_id,
        late.lender_id as later_lender_id,
        max(own.month) as later_month,
        max(own.month) filter (where own.month < early.last_month) as month_before,
        -- With one report of each, a loan that is new to a lender looks like one that it had.
        month_before is not null or any_value(early.first_month < early.last_month) as has_history
    from lenders as early
    inner join lenders as late on early.last_month < late.last_month
    inner join known_months as own on late.lender_id = own.lender_id
    where date_diff('month', early.last_month, early.tape_month) <= 3
    group by early.lender_id, late.lender_id
),

borrowers as (
    select distinct
        lender_id,
        firm_id
    from loans
    where month < tape_month
),

-- What the later lenders had lent to the same firms then, and have lent now.
compared as (
    select
        pairs.*,
        reports.firm_id,
        reports.loan_id,
        reports.originated_on,
        reports.month = pairs.later_month as is_later,
        if(is_later, reports.exposure, -reports.exposure) as change
    from borrowers
    inner join reports on borrowers.firm_id = reports.firm_id
    inner join pairs
        on borrowers.lender_id = pairs.lender_id and reports.lender_id = pairs.later_lender_id
    where reports.month in (pairs.month_before, pairs.later_month)
),

-- Two lenders may give their own loans the same number, and then both had it before.
gained_loans as (
    select
        lender_id,
        firm_id,
        loan_id,
        max(originated_on) as originated_on,
        sum(change) as exposure,
        bool_or(has_history) as has_history
    from compared
    group by lender_id, later_lender_id, firm_id, loan_id
    having bool_and(is_later)
),

gained_amounts as (
    select
        lender_id,
        firm_id,
        sum(change) as amount
    from compared
    where has_history
    group by all
),

traced as (
    select
        loans.*,
        exists(
            select 1 from gained_loans as gained
            where gained.lender_id = loans.lender_id
                and gained.firm_id = loans.firm_id
                and gained.loan_id = loans.loan_id
                and (gained.originated_on != loans.originated_on) is not true
                and (gained.has_history or gained.exposure / loans.exposure between 0.8 and 1.25)
        ) as has_moved,
        -- A successor often renumbers the loans, so what the firm owes the others counts too.
        gained_amounts.amount
        >= sum(loans.exposure) over (partition by lender_id, firm_id) / 2 as seems_moved
    from loans
    left join gained_amounts using (lender_id, firm_id)
)

select
    * exclude (has_moved, seems_moved),
    case
        when date_diff('month', month, tape_month) > 3 then 'stale'
        when sum(exposure) filter (where has_moved or seems_moved) over book
            >= 0.8 * sum(exposure) over book
            then 'merged'
        when has_moved then 'moved'
        else 'counted'
    end as status
from traced
window book as (partition by lender_id)
