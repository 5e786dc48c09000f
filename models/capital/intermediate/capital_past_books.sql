-- Lists the books that the backtest of losses starts from: those of the years that no PD has seen.
-- A row per year at risk, lender or `all`, and performing borrower with a PD and a known outcome.
-- A new scenario may come with new settings for losses, so this runs again with it.
-- depends_on: {{ ref('scenario_list') }}

with tested as (
    select
        history.firm_id,
        history.fiscal_year + 1 as year,
        {{ loss_pd('history.log_odds', 'history.is_in_arrears') }} as pd,
        if(basis.fitted_on is null, history.champions_outcome, history.outcome) as outcome,
        history.financial_debt,
        history.loans
    from {{ ref('capital_history') }} as history
    cross join {{ ref('capital_basis') }} as basis
    where not history.is_training
        and basis.fitted_on is distinct from 'all_years'
        and if(basis.fitted_on is null, history.is_performing is not false, history.is_performing)
),

lent as (
    select
        * exclude (financial_debt, loans),
        {{ rows_of('loans') }}
    from tested
    where outcome is not null
),

loans as (
    select
        *,
        'loans' as exposure_source
    from lent
    union all by name
    select
        * exclude (financial_debt, loans),
        'all' as lender_id,
        financial_debt as exposure,
        'financial_debt' as exposure_source
    from tested
    where outcome is not null and financial_debt > 0 and not exists (select 1 from lent)
)

select
    books.year,
    books.lender_id,
    books.firm_id,
    books.exposure_source,
    books.pd,
    books.outcome,
    sum(books.exposure) as exposure,
    sum({{ exposure_at_default('books') }} * {{ starting_lgd('books') }}) as at_stake
from ({{ with_all_lenders('loans') }}) as books
cross join {{ ref('settings') }} as settings
group by all
