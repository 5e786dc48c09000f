-- Sets each firm's PD beside its loans at the year's end, and whether it stopped performing in the
-- next year. A row per firm and fiscal year with a PD.
with last_reports as (
    select
        lender_id,
        year(month) as year,
        max(month) as month
    from {{ ref('core_loans') }}
    group by lender_id, year(month)
    qualify date_diff('month', max(month), max(max(month)) over (partition by year(month))) <= 3
),

borrowers as (
    select
        reports.firm_id,
        last_reports.year as fiscal_year,
        max(reports.days_past_due) as days_past_due,
        list({
            'lender_id': reports.lender_id,
            'exposure': reports.exposure,
            'undrawn': reports.undrawn,
            'lgd': reports.lgd,
            'collateral': reports.collateral
        }) filter (where reports.exposure > 0) as loans
    from {{ ref('core_loans') }} as reports
    inner join last_reports using (lender_id, month)
    group by all
)

select
    pds.firm_id,
    pds.fiscal_year,
    pds.log_odds,
    (pds.fiscal_year >= scope.test_from_year) is not true as is_training,
    outcomes.is_in_default is true as was_in_default,
    -- Insolvent firms have no PD, so the arrears alone decide.
    not{{ is_non_performing('borrowers.days_past_due', 'false') }} as is_performing,
    {{ is_in_arrears('borrowers.days_past_due') }} as is_in_arrears,
    -- A comparative exists only because the firm lived to file again.
    if(firm_years.is_comparative, null, labels.is_default) as outcome,
    pds.outcome as champions_outcome,
    firm_years.financial_debt,
    borrowers.loans
from {{ ref('capital_champion_pds') }} as pds
cross join {{ ref('run_scope') }} as scope
inner join {{ ref('annual_pd_outcomes') }} as outcomes using (firm_id, fiscal_year)
inner join {{ ref('core_firm_years') }} as firm_years using (firm_id, fiscal_year)
left join borrowers using (firm_id, fiscal_year)
left join {{ ref('core_default_labels') }} as labels
    on pds.firm_id = labels.firm_id
        and pds.fiscal_year + 1 = labels.year
        and labels.definition = 'non_performing'
