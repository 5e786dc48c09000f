-- Settles each loan's terms: what is at risk, its LGD today, its remaining life, and the PD that it
-- was made at. A row per loan.
-- A new scenario may come with new settings for losses, so this runs again with it.
-- depends_on: {{ ref('scenario_list') }}

with loans as (
    select
        *,
        date_diff('month', as_of, originated_on + to_months(maturity_months)) / 12 as years_to_end
    from {{ ref('core_book') }}
)

select
    loans.* exclude (
        lgd, collateral, interest_rate, originated_on, maturity_months, sales, years_to_end
    ),
    {{ exposure_at_default('loans') }} as exposure_at_default,
    {{ starting_lgd('loans') }} as starting_lgd,
    loans.lgd is null and loans.collateral is null as is_lgd_assumed,
    greatest(coalesce(loans.interest_rate, settings.assumed_interest_rate), 0) as discount_rate,
    -- A loan that matures is replaced by one like it, so none lives under a year.
    least(greatest(coalesce(loans.years_to_end, loans.maturity_months / 24, 2.5), 1), 30)
        as years_left,
    loans.years_to_end is null as is_maturity_assumed,
    loans.sales * settings.amount_multiple / 1e6 / coalesce(
        settings.euro_rate, if(upper(settings.currency) in ('EUR', 'EURO', 'EUROS', '€'), 1, null)
    ) as sales_in_million_euros,
    if(year(loans.originated_on) - past.fiscal_year <= 2, {{ loss_pd('past.log_odds') }}, null)
        as origination_pd
from loans
cross join {{ ref('settings') }} as settings
cross join {{ ref('capital_basis') }} as basis
cross join {{ ref('run_scope') }} as scope
asof left join {{ ref('capital_champion_pds') }} as past
    on loans.firm_id = past.firm_id
        and least(coalesce(year(loans.originated_on), 0), scope.stress_start_year + 1)
        > past.fiscal_year
