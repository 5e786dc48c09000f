-- Finds new loans, with their rating, spread and outcome.
-- A row per loan, at its first report, when that comes within two months of its origination.
{{ config(meta={
    'year': 'period // 12',
    'dates': {
        'core_loans': 'year',
        'core_monthly_rates': 'period // 12',
        'monthly_pd_values': 'year',
    },
}) }}

with recent as (
    select
        *,
        {{ month_number('month') }} as period,
        {{ month_number('originated_on') }} as origin_period
    from {{ ref('core_loans') }}
    where period - origin_period between 0 and 2
        and {{ is_year_to_build('year(month)', years_back=1) }}
),

first_reports as (
    select * from recent
    qualify period = min(period) over (partition by firm_id, lender_id, loan_id, originated_on)
)

select
    loans.firm_id,
    loans.lender_id,
    loans.period,
    loans.exposure,
    loans.rating,
    loans.interest_rate,
    loans.interest_rate - rates.policy_rate as spread,
    loans.maturity_months / 12 as maturity_years,
    panel.firm_key,
    panel.industry,
    panel.filed_is_leveraged as is_leveraged,
    panel.sample,
    panel.outcome
from first_reports as loans
left join {{ ref('core_monthly_rates') }} as rates on loans.origin_period = rates.period
left join {{ ref('monthly_pd_panel') }} as panel
    on loans.firm_id = panel.firm_id and loans.period = panel.period
        and {{ is_year_to_build('panel.period // 12') }}
